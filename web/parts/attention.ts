// Moving the user's attention: at their request, or when a result arrives.

/** Goes to a control, opening whatever it is folded in. */
export function reach(control: HTMLElement | null): void {
  for (let fold = control?.closest("details"); fold; fold = fold.parentElement?.closest("details")) fold.open = true;
  control?.focus({ preventScroll: true });
  control?.scrollIntoView({ block: "center" });
}

/** Goes to a result that has just arrived, unless the user has meanwhile gone to a field. */
export function leadTo(element: HTMLElement | null | undefined): void {
  const isEntering = document.activeElement?.matches("input:not([type=file]), textarea, select, [contenteditable]");
  if (isEntering || !element) return;
  element.focus({ preventScroll: true });
  element.scrollIntoView();
}
