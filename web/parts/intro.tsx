import type { ComponentChildren, JSX } from "preact";

/** A view's title, a sentence on what it shows, and its main actions. */
export function Intro(props: { title: string; lead: string; children?: ComponentChildren }): JSX.Element {
  const { title, lead, children } = props;
  return (
    <header class="intro">
      <div>
        <h1>{title}</h1>
        <p>{lead}</p>
      </div>
      {children && <div class="buttons">{children}</div>}
    </header>
  );
}
