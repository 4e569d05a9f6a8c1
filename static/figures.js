// Draws each figure from the JSON that follows it. A figure is drawn once it is in view, or about to be printed.
"use strict";

(() => {
  const touch = matchMedia("(pointer: coarse)").matches;
  const config = {
    responsive: true,
    displaylogo: false,
    showSendToCloud: false,
    displayModeBar: touch ? false : "hover",
    modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
  };

  function draw(plot) {
    if (plot.dataset.drawn) return;
    plot.dataset.drawn = "true";
    inView.unobserve(plot);
    const figure = JSON.parse(plot.nextElementSibling.textContent);
    // On a touch screen, dragging must scroll the page.
    if (touch) figure.layout.dragmode = false;
    Plotly.newPlot(plot, figure.data, figure.layout, config);
  }

  const inView = new IntersectionObserver(
    (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => draw(entry.target)),
    { rootMargin: "600px" },
  );
  const plots = (within = document) => within.querySelectorAll(".plot");
  const watch = () => plots().forEach((plot) => plot.dataset.drawn || inView.observe(plot));

  document.addEventListener("htmx:beforeCleanupElement", ({ target }) => {
    if (!target.matches?.(".plot")) return;
    inView.unobserve(target);
    Plotly.purge(target);
  });
  document.addEventListener("htmx:afterSwap", watch);
  addEventListener("beforeprint", () => plots().forEach(draw));
  watch();
})();
