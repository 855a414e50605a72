"use strict";
// Cells are set as text, never as markup. Only one page of rows is in the document at a time.
const PAGE = 100;
const collator = new Intl.Collator("en", { numeric: true });

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function shown(cell) {
  if (typeof cell !== "number") return cell ?? "";
  if (Number.isInteger(cell)) return cell.toLocaleString("en");
  if (Math.abs(cell) >= 1000) return Math.round(cell).toLocaleString("en");
  if (Math.abs(cell) < 1e-3) return cell.toExponential(1);
  if (cell >= 1 || cell <= 0.99) return String(+cell.toPrecision(3));
  // A probability just below 1 keeps two digits past its nines, so that it does not read as 1.
  return 1 - cell < 1e-12 ? ">0.999999999999" : cell.toFixed(1 - Math.floor(Math.log10(1 - cell)));
}

function compare(a, b, direction) {
  if (a === null || b === null) return (a === null) - (b === null); // empty cells go last
  const numbers = typeof a === "number" && typeof b === "number";
  return direction * (numbers ? a - b : collator.compare(String(a), String(b)));
}

// Turns what is typed below a heading into a test of a cell. A number takes "5", ">5", "<=5" or "5..9".
function testOf(typed, numeric) {
  const text = typed.trim().toLowerCase();
  const number = (digits) => (digits.trim() === "" ? NaN : Number(digits.replaceAll(",", "")));
  const [, sign = "=", bound] = text.match(/^(<=|>=|<|>|=)?(.*)$/s);
  const ends = text.split("..").map(number);
  if (numeric && ends.length === 2 && !ends.some(isNaN)) return (cell) => cell !== null && ends[0] <= cell && cell <= ends[1];
  if (numeric && !isNaN(number(bound))) {
    const passes = { "<": [-1], "<=": [-1, 0], "=": [0], ">=": [0, 1], ">": [1] }[sign];
    return (cell) => cell !== null && (passes.includes(Math.sign(cell - number(bound))) || shown(cell) === text);
  }
  if (text.startsWith("=")) return (cell) => String(cell ?? "").toLowerCase() === bound.trim();
  const words = text.split(/\s+/);
  return (cell) => words.every((word) => String(cell ?? "").toLowerCase().includes(word));
}

function mount(holder) {
  const { headings, labels, main, rows } = JSON.parse(holder.querySelector("script").textContent);
  const status = headings.indexOf("status");
  const order = new Set([...(main ?? []).map((name) => headings.indexOf(name)), ...headings.keys()]);
  const filled = [...order].filter((at) => rows.some((row) => (row[at] ?? "") !== ""));
  const chosen = new Set(filled.filter((at) => !main || main.includes(headings[at])));
  const numeric = headings.map((_, at) => rows.every((row) => typeof row[at] !== "string"));
  const long = rows.length > 12;
  const tests = new Map(); // by column
  const texts = new WeakMap(); // each row as one string, for the search of all columns
  let kept = rows;
  let start = 0;

  const controls = add(holder, "div", { className: "controls", hidden: !long && !main });
  const search = add(controls, "input", { type: "search", placeholder: "Search all columns", ariaLabel: "Search all columns" });
  const previous = add(controls, "button", { textContent: "Previous" });
  const next = add(controls, "button", { textContent: "Next" });
  const position = add(controls, "span", { role: "status" });
  const chooser = add(holder, "details", { className: "columns", hidden: !main });
  add(chooser, "summary", { textContent: "Choose columns" });
  const table = add(add(holder, "div", { className: "scroll" }), "table");
  const head = add(table, "thead");
  const titles = add(head, "tr");
  const filters = add(head, "tr", { className: "filters", hidden: !long && !main });
  const body = add(table, "tbody");

  function show(from) {
    const page = kept.slice((start = from), from + PAGE);
    body.replaceChildren();
    for (const row of page) {
      const line = add(body, "tr", { className: row[status] ?? "" });
      for (const at of filled.filter((each) => chosen.has(each))) {
        const text = shown(row[at]);
        const className = typeof row[at] === "number" ? "number" : text.length > 32 ? "long" : "";
        add(line, "td", { textContent: text, className });
      }
    }
    previous.disabled = start === 0;
    next.disabled = start + PAGE >= kept.length;
    position.textContent = `${shown(start + (page.length > 0))} to ${shown(start + page.length)} of ${shown(kept.length)}`;
  }

  function select() {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const textOf = (row) => texts.get(row) ?? texts.set(row, row.join(" ").toLowerCase()).get(row);
    const active = [...tests].filter(([at]) => chosen.has(at));
    kept = rows.filter((row) => active.every(([at, test]) => test(row[at])) && words.every((word) => textOf(row).includes(word)));
    show(0);
  }

  for (const at of filled) {
    const heading = add(titles, "th", { scope: "col", hidden: !chosen.has(at), className: numeric[at] ? "number" : "" });
    add(heading, "button", { textContent: labels[at] });
    heading.onclick = () => {
      const direction = heading.ariaSort === "ascending" ? -1 : 1;
      for (const other of titles.children) other.removeAttribute("aria-sort");
      heading.ariaSort = direction === 1 ? "ascending" : "descending";
      rows.sort((a, b) => compare(a[at], b[at], direction));
      select();
    };
    const below = add(filters, "td", { hidden: !chosen.has(at) });
    const filter = add(below, "input", { size: 1, placeholder: "filter", ariaLabel: `Filter by ${labels[at]}` });
    filter.oninput = () => {
      if (filter.value.trim()) tests.set(at, testOf(filter.value, numeric[at]));
      else tests.delete(at);
      select();
    };
    const option = add(chooser, "label");
    const box = add(option, "input", { type: "checkbox", checked: chosen.has(at) });
    option.append(labels[at]);
    box.onchange = () => {
      chosen[box.checked ? "add" : "delete"](at);
      heading.hidden = below.hidden = !box.checked;
      select();
    };
  }
  search.oninput = select;
  previous.onclick = () => show(start - PAGE);
  next.onclick = () => show(start + PAGE);
  show(0);
}

document.querySelectorAll(".table").forEach(mount);
