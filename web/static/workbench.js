// Conveniences only: every page works without them.

function reveal(frame) {
  const marked = frame.querySelector("mark, rect");
  if (!marked) return;
  const place = marked.getBoundingClientRect();
  const lead = Math.max((frame.clientHeight - place.height) / 2, 20);
  frame.scrollTop += place.top - frame.getBoundingClientRect().top - lead;
}

for (const frame of document.querySelectorAll(".window")) {
  // Again whenever its content changes size, as a picture does when it arrives.
  new ResizeObserver(() => reveal(frame)).observe(frame.firstElementChild);
}

async function fill(section, address) {
  section.setAttribute("aria-busy", "true");
  try {
    const response = await fetch(`${address}&within=1`);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const content = page.getElementById(section.id);
    const focused = section.contains(document.activeElement);
    if (content) section.replaceChildren(...content.childNodes);
    if (focused) section.querySelector("button")?.focus();
  } finally {
    section.removeAttribute("aria-busy");
  }
}

for (const section of document.querySelectorAll("[data-load]")) {
  fill(section, section.dataset.load);
  section.addEventListener("submit", (event) => {
    event.preventDefault();
    fill(section, `${event.target.action}?${new URLSearchParams(new FormData(event.target))}`);
  });
}

for (const button of document.querySelectorAll("[data-tick-all]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    const boxes = [...button.closest("fieldset").querySelectorAll("input")];
    const tick = !boxes.every((box) => box.checked);
    for (const box of boxes) box.checked = tick;
  });
}

for (const form of document.querySelectorAll("[data-busy]")) {
  const show = (busy) => {
    form.querySelector("button").disabled = busy;
    form.querySelector("[role=status]").textContent = busy ? form.dataset.busy : "";
  };
  form.addEventListener("submit", () => show(true));
  window.addEventListener("pageshow", () => show(false));
}

// Words selected in a clause become the evidence of the correction that is open beside it.
document.addEventListener("selectionchange", () => {
  const selection = document.getSelection();
  const source = selection.anchorNode?.parentElement?.closest(".wording")?.closest(".source");
  const form = source?.closest(".item, main").querySelector("details[open] .correction");
  const words = selection.toString().replace(/\s+/g, " ").trim();
  if (!form || !words) return;
  form.elements.quote.value = words;
  form.elements.clause.value = source.dataset.clause;
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target.closest("input, select, textarea")) return;
  event.preventDefault();
  document.getElementById("site-search").focus();
});
