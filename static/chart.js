// Puts a button on each row of the sprinkler chart, which copies that outlet to the inputs to be locked or changed.
"use strict";

(() => {
  function addButtons() {
    const table = document.querySelector("[data-row-button]");
    const locks = document.querySelector("[data-rows=locks]");
    if (!table || !locks) return;
    const outlets = JSON.parse(document.getElementById("chart-outlets").textContent);
    table.tHead.rows[0].insertCell(0);
    table.querySelectorAll("tr.tower").forEach((line) => line.insertCell(0));
    [...table.tBodies[0].querySelectorAll("tr:not(.tower)")].forEach((line, index) => {
      const button = Object.assign(document.createElement("button"), { type: "button", className: "quiet" });
      button.textContent = table.dataset.rowButton;
      button.addEventListener("click", () => lock(locks, index + 1, ...outlets[index]));
      line.insertCell(0).append(button);
    });
  }

  function lock(locks, number, model, nozzle, plugged) {
    const box = (row, name) => row.querySelector(`[name$=__${name}]`);
    const rows = () => [...locks.querySelectorAll(".row")];
    let row = rows().find((one) => Number(box(one, "outlet").value) === number);
    if (!row) {
      locks.querySelector("[data-add-row]").click();
      row = rows().at(-1);
      Object.entries({ outlet: number, sprinkler: model, nozzle }).forEach(([name, value]) => (box(row, name).value = value));
      box(row, "plugged").checked = plugged;
    }
    locks.closest("details").open = true;
    box(row, "nozzle").focus();
  }

  document.addEventListener("htmx:afterSwap", ({ detail }) => detail.target.id === "results" && addButtons());
  addButtons();
})();
