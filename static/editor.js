// The form beside the results: fields that come and go, rows, errors in place, and unsaved work.
"use strict";

(() => {
  const form = document.getElementById("inputs");
  if (!form) return;

  function applies(field) {
    if (!field?.dataset.when) return true;
    const [name, values] = JSON.parse(field.dataset.when);
    const control = form.elements.namedItem(name);
    return values.includes(control.type === "checkbox" ? control.checked : control.value) && applies(control.closest(".field"));
  }

  const showFields = () => form.querySelectorAll("[data-when]").forEach((field) => (field.hidden = !applies(field)));

  function edited() {
    form.toggleAttribute("data-edited", true);
    document.getElementById("results").setAttribute("aria-busy", "true");
    showFields();
    if ("inUrl" in form.dataset) {
      const inputs = [...new FormData(form)].filter(([name, value]) => value && name !== "csrfmiddlewaretoken");
      history.replaceState(null, "", `?${new URLSearchParams(inputs)}`);
      document.getElementById("units-link").search = new URLSearchParams({ next: location.pathname + location.search });
    }
    form.dispatchEvent(new Event("edited"));
  }

  // Another way of stating the inlet starts at the value that it has now.
  function startFromTheResult(name) {
    const box = form.elements.namedItem(name);
    const now = JSON.parse(document.getElementById("inlet-now")?.textContent ?? "{}");
    if (box && !box.value && now[name]) box.value = now[name];
  }

  function addRow(rows) {
    const template = rows.querySelector("template");
    const last = template.previousElementSibling;
    template.insertAdjacentHTML("beforebegin", template.innerHTML.replaceAll("ROW", `n${Date.now()}`));
    const row = template.previousElementSibling;
    const boxes = (within) => [...within.querySelectorAll("input[type=text]")];
    // Most of a new row is like the one above it.
    if (last && !("blankRows" in rows.dataset)) {
      boxes(row).forEach((box, index) => index && (box.value = boxes(last)[index].value));
    }
    boxes(row)[0].focus();
  }

  function showProblems() {
    form.querySelectorAll(".errors").forEach((errors) => errors.replaceChildren());
    form.querySelectorAll("[aria-invalid]").forEach((box) => box.removeAttribute("aria-invalid"));
    for (const { id, text } of JSON.parse(document.getElementById("problems").textContent)) {
      const box = id && document.getElementById(id);
      if (!box) continue;
      box.setAttribute("aria-invalid", "true");
      box.setAttribute("aria-describedby", `${id}_error`);
      box.closest("details")?.toggleAttribute("open", true);
      document.getElementById(`${id}_error`).append(Object.assign(document.createElement("p"), { textContent: text }));
    }
  }

  document.addEventListener("click", (event) => {
    const box = event.target.matches("[data-show-field]") && document.getElementById(event.target.hash.slice(1));
    if (!box) return;
    event.preventDefault();
    (box.matches("div") ? box.querySelector("input") : box).focus();
  });
  form.addEventListener("input", ({ target }) => {
    if (target.name === "known") startFromTheResult(`inlet__${target.value}`);
    edited();
  });
  form.addEventListener("submit", () => form.removeAttribute("data-edited"));
  form.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add-row]")) addRow(target.closest("[data-rows]"));
    else if (target.matches("[data-remove-row]")) {
      target.closest("[data-rows]").querySelector("[data-add-row]").focus();
      target.closest(".row").remove();
    } else return;
    edited();
  });

  // A long table stays scrolled to where it was.
  const tables = () => [...document.querySelectorAll("#results .scroll")];
  const scrolled = {};

  // Anything but results, such as the sign-in page, must not take their place.
  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (detail.requestConfig.elt !== form) return;
    detail.shouldSwap = detail.xhr.status === 200 && detail.serverResponse.includes("data-results");
    document.getElementById("offline").hidden = detail.shouldSwap;
    tables().forEach((table) => (scrolled[table.ariaLabel] = [table.scrollLeft, table.scrollTop]));
  });
  form.addEventListener("htmx:sendError", () => (document.getElementById("offline").hidden = false));
  document.addEventListener("htmx:afterSwap", ({ detail }) => {
    if (detail.target.id !== "results") return;
    detail.target.removeAttribute("aria-busy");
    tables().forEach((table) => table.scrollTo(...(scrolled[table.ariaLabel] ?? [0, 0])));
    showProblems();
  });
  addEventListener("beforeunload", (event) => {
    if (form.hasAttribute("data-edited") && form.querySelector(".unsaved")) event.preventDefault();
  });

  // On a slow connection, typing can start before the scripts arrive.
  const touched = (box) =>
    box.options
      ? [...box.options].some((option) => option.defaultSelected && !option.selected)
      : box.type === "checkbox"
        ? box.checked !== box.defaultChecked
        : "defaultValue" in box && box.value !== box.defaultValue;
  document.addEventListener("htmx:load", () => [...form.elements].some(touched) && edited(), { once: true });

  showFields();
  showProblems();
})();
