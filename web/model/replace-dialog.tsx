import type { JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

interface DialogProps {
  /** What would take the model's place. */
  name: string;
  onSave(): void;
  onReplace(): void;
  onClose(): void;
}

/** Asks before unsaved work is replaced. Escape keeps it, and the focus returns to where it was. */
export function ReplaceDialog({ name, onSave, onReplace, onClose }: DialogProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const answer = (...steps: (() => void)[]): void => {
    dialog.current?.close();
    for (const step of [...steps, onClose]) step();
  };
  return (
    <dialog
      class="card question"
      role="alertdialog"
      aria-labelledby={id}
      aria-describedby={`${id}-why`}
      ref={dialog}
      onClose={onClose}
    >
      <h2 id={id}>Replace your model with {name}?</h2>
      <p id={`${id}-why`}>The model in the editor has not been saved.</p>
      <div class="buttons">
        <button type="button" class="primary" onClick={() => answer(onSave, onReplace)}>
          Save first
        </button>
        <button type="button" onClick={() => answer(onReplace)}>
          Replace
        </button>
        <button type="button" class="quiet" onClick={() => answer()}>
          Keep editing
        </button>
      </div>
    </dialog>
  );
}
