// Sortable tables and search. Both work from disk, with no server, and a page reads well without them.
"use strict";

const root = document.currentScript.dataset.root;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A cell's first number, so that "1,230 (890 to 1,700)" sorts as 1230. Shorthand has none.
function amount(text) {
  const found = text.replace("−", "-").replaceAll(",", "").match(/^([<>]?)\+?(-?\d+\.?\d*)/);
  return found ? Number(found[2]) + ({ "<": -1e-9, ">": 1e-9 }[found[1]] ?? 0) : NaN;
}

function sortBy(heading) {
  const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", direction === 1 ? "ascending" : "descending");
  const body = heading.closest("table").tBodies[0];
  const text = (row) => row.cells[heading.cellIndex].textContent;
  const byText = (a, b) => direction * text(a).localeCompare(text(b), "en", { numeric: true });
  const byAmount = (a, b) => {
    const [x, y] = [amount(text(a)), amount(text(b))];
    return isNaN(x) || isNaN(y) ? isNaN(x) - isNaN(y) : direction * (x - y);
  };
  body.append(...[...body.rows].sort(heading.matches(".number") ? byAmount : byText));
}

for (const table of document.querySelectorAll("table.data")) {
  if (table.tBodies[0].rows.length < 2) continue;
  for (const heading of table.tHead.rows[0].cells) {
    if (!heading.textContent) continue;
    const onclick = () => sortBy(heading);
    heading.append(element("button", { type: "button", onclick }, ...heading.childNodes));
  }
}

// Whatever can be wider than a phone scrolls sideways, and a keyboard can reach it to do so.
for (const table of document.querySelectorAll("main table:not(.data)")) {
  const frame = element("div", { className: "scroll", tabIndex: 0 });
  table.replaceWith(frame);
  frame.append(table);
}
// The empty corner above a table's row labels is not a heading.
for (const corner of document.querySelectorAll("main th:empty")) corner.replaceWith(element("td", {}));
for (const code of document.querySelectorAll("main pre")) code.tabIndex = 0;
for (const anchor of document.querySelectorAll("pre a[href]:empty")) anchor.remove();

const contents = document.querySelector(".side details");
const narrow = matchMedia("(max-width: 52rem)");
if (contents) {
  narrow.onchange = () => (contents.open = !narrow.matches);
  narrow.onchange();
}

const form = document.querySelector("form[role=search]");
const box = form.querySelector("input");
const results = form.querySelector(".results");
const MOST_RESULTS = 25;

function search() {
  const words = box.value.toLowerCase().split(/\s+/).filter(Boolean);
  results.hidden = !words.length || !window.searchIndex;
  if (results.hidden) return;
  const found = window.searchIndex
    .map(([address, page, heading, text]) => {
      const [name, all] = [heading || page, `${page} ${heading} ${text}`].map((s) => s.toLowerCase());
      const matches = words.every((word) => all.includes(word));
      const score = matches && 1 + words.filter((word) => name.includes(word)).length;
      return { address, page, heading, text, score };
    })
    .filter((entry) => entry.score)
    .sort((a, b) => b.score - a.score);
  results.querySelector("p").textContent = `${found.length || "No"} match${found.length === 1 ? "" : "es"}`;
  results.querySelector("ul").replaceChildren(
    ...found.slice(0, MOST_RESULTS).map(({ address, page, heading, text }) => {
      const start = Math.max(0, text.toLowerCase().indexOf(words[0]) - 40);
      const excerpt = `${start ? "…" : ""}${text.slice(start, start + 130)}…`;
      const link = element("a", { href: root + address }, heading || page);
      return element("li", {}, link, element("small", {}, page), element("small", {}, excerpt));
    }),
  );
}

form.hidden = false;
form.onsubmit = (event) => event.preventDefault();
form.onkeydown = (event) => void (event.key === "Escape" && (results.hidden = true));
box.oninput = search;
document.addEventListener("click", (event) => void (event.target !== box && (results.hidden = true)));
box.addEventListener(
  "focus",
  () => document.head.append(element("script", { src: `${root}assets/search-index.js`, onload: search })),
  { once: true },
);
