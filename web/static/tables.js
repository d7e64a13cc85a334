// Datasette heads columns with their names. Where one is described, as "Label · Etichetta — Meaning",
// its labels take the name's place.

const labels = new Map();
for (const name of document.querySelectorAll(".column-descriptions dt")) {
  const [both, meaning = ""] = name.nextElementSibling.textContent.split(" — ");
  const [english, italian = ""] = both.split(" · ");
  labels.set(name.textContent, { english, italian, meaning });
}
if (labels.size) document.body.classList.add("table-regolario-described");

for (const heading of document.querySelectorAll("th[data-column]")) {
  const { column } = heading.dataset;
  const label = labels.get(column);
  if (!label) continue;
  const text = heading.querySelector("a") ?? heading.firstChild;
  text.textContent = text.textContent.replace(column, label.english);
  heading.title = label.meaning;
  heading.append(Object.assign(document.createElement("span"), { className: "italian", lang: "it", textContent: label.italian }));
}

for (const facet of document.querySelectorAll(".facet-info[data-column]")) {
  const name = facet.querySelector(".facet-info-name strong").firstChild;
  name.textContent = `${labels.get(facet.dataset.column)?.english ?? facet.dataset.column} `;
  for (const value of facet.querySelectorAll("li a:not(.cross)")) {
    if (Object.hasOwn(window.regolarioWords, value.textContent)) value.textContent = window.regolarioWords[value.textContent];
  }
}

for (const option of document.querySelectorAll("select[name^=_filter_column] option, select[name=_sort] option")) {
  const column = option.value;
  if (!labels.has(column)) continue;
  option.value = column;
  option.textContent = option.textContent.replace(column, labels.get(column).english);
}

const ask = document.querySelector("body.query form.sql:not(:has(textarea)) input[type=submit]");
if (ask) ask.value = "Ask";
