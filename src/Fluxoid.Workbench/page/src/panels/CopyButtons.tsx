// Puts the plotted sweep on the clipboard, as a command or a Python call.
import type { SweepQuestion } from "../api";
import { command, python } from "../export/equivalents";
import { plotted } from "../state/choices";
import { parameters, textIsCurrent } from "../state/circuit";
import { edited } from "../state/draft";
import { notice } from "../state/notice";
import { sweep, sweepQuestion } from "../state/results";
import { baseName, exampleName, fileName, isFile } from "../state/workspace";

interface Copy {
  text: string;
  confirmation: string;
}

const plottedStates = () => ({ allMinima: (sweep.answer.value?.branches.length ?? 0) > 0 });

function asCommand(question: SweepQuestion): Copy {
  const file = fileName.value;
  const text = command(file, question, plottedStates());
  if (edited.value) {
    return { text, confirmation: `Copied the command. It reads ${baseName.value}, so save your edits first.` };
  }
  const example = exampleName.value;
  const writeExample = example === null ? "" : `[ -e ${file} ] || fluxoid example ${example} -o ${file}\n`;
  return { text: writeExample + text, confirmation: "Copied the command." };
}

function asPython(question: SweepQuestion): Copy {
  const isOnDisk = isFile.value && !edited.value;
  const text = python(isOnDisk ? fileName.value : null, question, plottedStates());
  return { text, confirmation: "Copied the Python call." };
}

async function copy(write: (question: SweepQuestion) => Copy) {
  const question = sweepQuestion(plotted.value);
  if (!question) return;
  const { text, confirmation } = write(question);
  try {
    await navigator.clipboard.writeText(text);
    notice.value = { text: confirmation };
  } catch {
    notice.value = { text: "The browser did not allow copying.", bad: true };
  }
}

export function CopyButtons() {
  const hasSweep = textIsCurrent.value && parameters.value.length > 0;
  return (
    <>
      <button disabled={!hasSweep} onClick={() => void copy(asCommand)}>
        Copy command
      </button>
      <button disabled={!hasSweep} onClick={() => void copy(asPython)}>
        Copy Python
      </button>
    </>
  );
}
