/**
 * The script of the editor's webview. Redrawing replaces the whole page, so it saves what is unfolded and how far each
 * part is scrolled, under the parts' `data-key`. VS Code itself keeps the scroll position of the page.
 */
export const KEEP_VIEW = `
const editor = acquireVsCodeApi();
const saved = new Map(editor.getState());
for (const part of document.querySelectorAll("[data-key]")) {
  const key = part.closest(".picture").querySelector("h3").textContent + part.dataset.key;
  const save = (view) => editor.setState([...saved.set(key, view)]);
  Object.assign(part, saved.get(key));
  part.addEventListener("toggle", () => save({ open: part.open }));
  part.addEventListener("scroll", () => save({ scrollLeft: part.scrollLeft, scrollTop: part.scrollTop }));
}
`;
