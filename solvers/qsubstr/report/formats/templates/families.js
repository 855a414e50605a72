// A link to a family, or to a chart inside one, opens that family.
function reveal(id) {
  const target = document.getElementById(id);
  const family = target?.closest("details");
  if (!family) return;
  family.open = true;
  target.scrollIntoView();
}
document.addEventListener("click", (event) => reveal(event.target.closest("a")?.hash.slice(1)));
addEventListener("hashchange", () => reveal(location.hash.slice(1)));
reveal(location.hash.slice(1));

document.getElementById("open-all")?.addEventListener("click", ({ target }) => {
  const open = target.textContent === "Open all";
  for (const family of document.querySelectorAll(".family")) family.open = open;
  target.textContent = open ? "Close all" : "Open all";
});
