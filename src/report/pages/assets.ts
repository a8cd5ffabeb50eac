// The style and the script that every page carries, so that it opens offline.

export const STYLE = `
:root { color-scheme: light dark; --paper: #fff; --ink: #1a1a1a; --soft: #595959; --rule: #d9d9d9; --tint: #f4f6f8;
  --blue: #0072b2; --orange: #d55e00; --green: #009e73; --grey: #a6a6a6; }
@media screen and (prefers-color-scheme: dark) {
  :root { --paper: #16181c; --ink: #e8e8e8; --soft: #a9adb3; --rule: #3a3e45; --tint: #20242a;
    --blue: #56b4e9; --orange: #e69f00; --green: #2fc79d; --grey: #6d727a; }
}
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 52rem; padding: 1.5rem 1rem 3rem; background: var(--paper); color: var(--ink);
  font: 1rem/1.5 system-ui, -apple-system, "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
h1 { font-size: 1.6rem; line-height: 1.25; margin: 0 0 1rem; }
h2 { font-size: 1.2rem; margin: 2.2rem 0 .6rem; padding-bottom: .2rem; border-bottom: 1px solid var(--rule); }
h3 { font-size: 1rem; margin: 1.2rem 0 .3rem; }
ul { margin: .4rem 0; padding-left: 1.2rem; }
.verdict { background: var(--tint); border-left: .3rem solid var(--blue); padding: .8rem 1rem; }
.verdict.bad { border-color: var(--orange); }
.verdict p { margin: 0 0 .4rem; }
.verdict h3 { margin-top: .7rem; }
figure { margin: 1rem 0; }
figcaption { color: var(--soft); font-size: .85rem; min-height: 1.5em; }
svg { display: block; width: 100%; height: auto; color: var(--ink); }
svg .paper { fill: var(--paper); }
svg .blue { color: var(--blue); } svg .orange { color: var(--orange); } svg .grey { color: var(--grey); } svg .ink { color: var(--ink); }
svg .green { color: var(--green); }
svg .picked { stroke: var(--ink); stroke-width: 3; }
.table { overflow-x: auto; margin: .6rem 0; }
table { border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .55rem; border-bottom: 1px solid var(--rule); }
td { white-space: nowrap; } td.text:last-child { white-space: normal; min-width: 10em; }
th { color: var(--soft); font-weight: 600; vertical-align: bottom; }
.text { text-align: left; } .number { text-align: right; }
pre { background: var(--tint); padding: .6rem .8rem; font-size: .85rem; white-space: pre-wrap; overflow-wrap: anywhere; }
summary { cursor: pointer; color: var(--soft); margin: .5rem 0; }
.slider input { width: 100%; accent-color: var(--blue); }
footer { margin-top: 2.5rem; color: var(--soft); font-size: .85rem; }
@media screen and (max-width: 34rem) {
  svg { font-size: 19px; } svg .heading { font-size: 19px; } svg .note { display: none; }
  figcaption { min-height: 3em; }
}
@media print {
  body { max-width: none; padding: 0; font-size: 10pt; }
  figure, tr, .verdict { break-inside: avoid; } h2, h3, h2 + p, .slider label { break-after: avoid; }
  svg { max-width: 15cm; } .table { overflow: visible; } table { font-size: 8pt; }
  figcaption, .slider input, details[open] summary { display: none; }
}`;

/** The readout follows the nearest point, which is kinder to a finger than a three-pixel target. */
export const SCRIPT = `
for (const figure of document.querySelectorAll("figure")) {
  const marks = [...figure.querySelectorAll("svg title")].map((title) => title.parentNode);
  const readout = figure.querySelector("figcaption");
  if (!readout) continue;
  const follow = (event) => {
    let nearest = null, least = 30;
    for (const mark of marks) {
      const box = mark.getBoundingClientRect();
      const away = Math.hypot(box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY);
      if (box.width > 0 && away < least) [nearest, least] = [mark, away];
    }
    if (!nearest) return;
    figure.querySelector(".picked")?.classList.remove("picked");
    nearest.classList.add("picked");
    readout.textContent = nearest.textContent;
  };
  figure.addEventListener("pointermove", follow);
  figure.addEventListener("pointerdown", follow);
}
addEventListener("beforeprint", () => {
  for (const fold of document.querySelectorAll("details")) fold.open ||= fold.querySelectorAll("tr").length < 200;
});
for (const slider of document.querySelectorAll(".slider")) {
  const input = slider.querySelector("input");
  const show = () => {
    for (const group of slider.querySelectorAll("g[data-member]")) {
      group.setAttribute("display", group.dataset.member === input.value ? "inline" : "none");
    }
    for (const label of slider.querySelectorAll("span[data-member]")) label.hidden = label.dataset.member !== input.value;
  };
  input.addEventListener("input", show);
  show();
}`;
