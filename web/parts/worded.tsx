import type { ComponentChildren, JSX } from "preact";
import { optionsIn, wordOptions, type OptionValue } from "../../src/errors/option.ts";
import { asField, fieldOf } from "./field-labels.ts";
import { useFields, type Offer } from "./form.ts";

/** Half a surrogate pair, which no user's text holds. */
const CUT = "\udfff\ud800|";

/** Not a <button>, which cannot flow with the words around it. */
function FieldName({ onPress, children }: { onPress(): void; children: string }): JSX.Element {
  const press = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    onPress();
  };
  return (
    <span role="button" tabIndex={0} class="inline" title="Go to this field" onClick={onPress} onKeyDown={press}>
      {children}
    </span>
  );
}

function Advice({ text }: { text: string }): JSX.Element {
  const fields = useFields();
  const references: [key: string, value?: OptionValue][] = [];
  const pieces = wordOptions(text, (...reference) => (references.push(reference), CUT)).split(CUT);
  const offers = new Map<string, () => void>();
  const names = references.map(([key, given]): ComponentChildren => {
    const { label, value } = fieldOf(key, given);
    // Looked up again at the press, since a field's handler carries the rest of its form as it then was.
    const find = (): ReturnType<typeof fields>[number] | undefined => fields().find((field) => field.label === label);
    const offer = (): Offer | undefined => find()?.offer?.(value);
    const words = offer()?.words;
    if (words) offers.set(words, () => offer()?.accept());
    if (!find()) return asField(key, given);
    const named = find()?.nameOf?.(value);
    return <FieldName onPress={() => find()?.reach()}>{named ? `“${label}” ${named}` : asField(key, given)}</FieldName>;
  });
  return (
    <>
      {pieces.flatMap((piece, index) => [piece, names[index]])}
      {offers.size > 0 && (
        <span class="offers">
          {Array.from(offers, ([words, accept]) => [
            " ",
            <button type="button" onClick={accept}>
              {words}
            </button>,
          ])}
        </span>
      )}
    </>
  );
}

/** A message that names the view's fields. Each name leads to its field, and an advised value is one press away. */
export function Worded({ text }: { text: string }): JSX.Element {
  return optionsIn(text).length > 0 ? <Advice text={text} /> : <>{text}</>;
}
