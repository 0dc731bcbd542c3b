type Child = Node | string | undefined | false;

/** Makes an element. Text stays text: nothing here parses markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  { label, ...properties }: Partial<HTMLElementTagNameMap[Tag]> & { label?: string } = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  if (label) made.setAttribute("aria-label", label);
  made.append(...children.filter((child): child is Node | string => Boolean(child)));
  return made;
}

/** Gives a menu these choices, and keeps `wanted` if it is among them. Returns the choice. */
export function fillMenu(
  menu: HTMLSelectElement,
  values: readonly string[],
  wanted: string,
  describe = (value: string): string => value,
): string {
  menu.replaceChildren(...values.map((value) => element("option", { value }, describe(value))));
  return (menu.value = values.includes(wanted) ? wanted : (values[0] ?? ""));
}
