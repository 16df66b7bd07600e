export const style = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --text: #1d2330; --faint: #5d6675; --line: #d8dce3;
  --error: #b3261e; --warning: #8a5a00; --mark: #ffe9a8; --removed: #fdeaea; --added: #e3f6e7;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #14171c; --card: #1c2027; --text: #e3e6eb; --faint: #9aa3b2; --line: #343b47;
    --error: #ff8f87; --warning: #e8b94f; --mark: #5a4712; --removed: #432225; --added: #1b3a25;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  max-width: 72rem; margin: 0 auto; padding: 1.5rem 1rem; font: 15px/1.5 system-ui, sans-serif;
  background: var(--page); color: var(--text); overflow-wrap: anywhere;
}
h1 { margin: 0; font-size: 1.5rem; }
h2 { margin: 1.5rem 0 0.5rem; font-size: 1rem; }
h3 { margin: 0; font-size: 1rem; }
p { margin: 0.4rem 0; }
h2, pre, .place { font-family: ui-monospace, Menlo, Consolas, monospace; }
form {
  position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: 0.5rem 1rem; align-items: center;
  padding: 0.6rem 0; background: var(--page); border-bottom: 1px solid var(--line);
}
input, select { max-width: 70vw; padding: 0.25rem 0.4rem; font: inherit; }
summary { cursor: pointer; }
main > details { margin-top: 1.5rem; }
main details details { margin: 0.3rem 0 0 1.1rem; }
body > details p { margin-left: 1.1rem; white-space: pre-wrap; }
article {
  margin: 0.6rem 0; padding: 0.6rem 0.9rem; background: var(--card); border: 1px solid var(--line);
  border-left: 4px solid var(--warning); border-radius: 4px;
  content-visibility: auto; contain-intrinsic-size: auto 16rem;
}
article[data-severity="error"] { border-left-color: var(--error); }
.error { color: var(--error); }
.warning { color: var(--warning); }
.faint, output, footer { color: var(--faint); }
.place { font-size: 13px; }
pre { margin: 0.4rem 0; max-height: 32rem; overflow: auto; font-size: 13px; border: 1px solid var(--line); }
pre > * { display: block; width: max-content; min-width: 100%; padding-right: 0.6rem; text-decoration: none; }
pre > ::before {
  content: attr(data-line); display: inline-block; min-width: 6ch; margin-right: 1.5ch;
  text-align: right; color: var(--faint);
}
mark { background: var(--mark); color: inherit; outline: 1px solid var(--warning); }
del { background: var(--removed); }
ins { background: var(--added); }
`;

export const script = `
const form = document.querySelector('form');
const { rule, severity, file, shown } = form.elements;
const sections = Array.from(document.querySelectorAll('main section'), (section) => ({
  section,
  name: section.querySelector('h2').textContent.toLowerCase(),
  findings: section.querySelectorAll('article'),
}));
function filter() {
  const wanted = file.value.trim().toLowerCase();
  let total = 0;
  let count = 0;
  for (const { section, name, findings } of sections) {
    const before = count;
    for (const finding of findings) {
      finding.hidden =
        !name.includes(wanted) ||
        (rule.value !== '' && finding.dataset.rule !== rule.value) ||
        (severity.value !== '' && finding.dataset.severity !== severity.value);
      if (!finding.hidden) count++;
    }
    section.hidden = count === before;
    total += findings.length;
  }
  for (const fold of document.querySelectorAll('main details')) {
    fold.hidden = !fold.querySelector('article:not([hidden])');
    if (count < total) fold.open = true;
  }
  shown.value = count + ' of ' + total + ' shown';
}
form.addEventListener('input', filter);
form.addEventListener('submit', (event) => event.preventDefault());
addEventListener('pageshow', filter);
form.hidden = false;
`;
