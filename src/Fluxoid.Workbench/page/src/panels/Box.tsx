import { useSignal } from "@preact/signals";
import { isSaveKey } from "../keys";

interface Props {
  label: string;
  value: string;
  class?: string;
  list?: string;
  placeholder?: string;
  invalid?: boolean;
  onCommit: (text: string) => void;
}

/** A text box that commits on Enter or on leaving it. Answers that arrive while the user types do not overwrite it. */
export function Box({ label, value, invalid, list, onCommit, ...rest }: Props) {
  const typed = useSignal<string | null>(null);
  const commit = () => {
    const text = typed.value;
    typed.value = null;

    // The page writes a true minus sign, which the user may have copied.
    if (text !== null) onCommit(text.trim().replaceAll("−", "-"));
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === "Enter" || isSaveKey(event)) commit();
    if (event.key === "Escape") typed.value = null;
  };
  return (
    <input
      type="text"
      {...rest}
      list={list}
      aria-label={label}
      aria-invalid={invalid}
      spellcheck={false}
      autocomplete="off"
      value={typed.value ?? value}
      onInput={(event) => {
        typed.value = event.currentTarget.value;
      }}
      onBlur={commit}
      onKeyDown={onKeyDown}
    />
  );
}
