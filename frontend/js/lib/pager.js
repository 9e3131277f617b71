/** Steps through a paged list. */

import { el, fill, iconButton, keepingFocus } from "./dom.js";
import { number } from "./format.js";

export const PAGE_SIZE = 50;
export const LARGEST_PAGE = 500;

export const lastPage = (total) => Math.max(1, Math.ceil(total / PAGE_SIZE));

export const pageOf = (items, page) => items.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);

export function renderPager(root, page, total, turnTo) {
  const step = (name, label, to) => {
    const button = iconButton(name, label, () => turnTo(to));
    button.dataset.key = name;
    button.disabled = to < 1 || to > lastPage(total);
    return button;
  };
  const range = `${number((page - 1) * PAGE_SIZE + 1)}–${number(Math.min(total, page * PAGE_SIZE))} of ${number(total)}`;
  root.hidden = total <= PAGE_SIZE;
  keepingFocus(root, () =>
    fill(
      root,
      el("span", { class: "muted" }, range),
      step("back", "Previous page", page - 1),
      step("next", "Next page", page + 1),
    ),
  );
}
