import { markup, type Content } from "../../report/markup.js";

export function find<Found extends Element = HTMLElement>(
  selector: string,
  within: ParentNode = document,
): Found {
  const found = within.querySelector<Found>(selector);
  if (!found) throw new Error(`the page has no ${selector}.`);
  return found;
}

/** The only way that anything enters the page: text is escaped, unless it is markup already. */
export function fill(element: Element, content: Content): void {
  element.innerHTML = markup`${content}`.source;
}

export const onClick = (selector: string, act: () => void): void =>
  find(selector).addEventListener("click", act);

/** Hears the buttons that are drawn into a container, by their `value`. */
export function onButton(container: Element, act: (value: string) => void): void {
  container.addEventListener("click", (event) => {
    const { target, detail } = event as MouseEvent;
    // The second click of two may fall on another button that has taken the first one's place.
    if (target instanceof HTMLButtonElement && detail < 2) act(target.value);
  });
}
