// Beside each input of a new sweep: its value now, and for equipment the names to pick from.
"use strict";
(() => {
  const hints = JSON.parse(document.getElementById("hints").textContent);

  for (const key of document.querySelectorAll("select[name^=key]")) {
    const values = key.form.elements.namedItem(key.name.replace("key", "values"));
    const picker = document.getElementById("picker").content.firstElementChild.cloneNode(true);
    values.after(picker);

    function showHints() {
      const { now = "", names = [] } = hints[key.value] ?? {};
      values.placeholder = now;
      picker.replaceChildren(picker.options[0], ...names.map((name) => new Option(name)));
      picker.hidden = !names.length;
    }

    picker.addEventListener("change", () => {
      values.value = [values.value.trim(), picker.value].filter(Boolean).join("; ");
      picker.value = "";
    });
    key.addEventListener("change", showHints);
    showHints();
  }
})();
