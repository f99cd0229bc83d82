import "uplot/dist/uPlot.min.css";
import "./page.css";
import { render } from "preact";
import { isSaveKey } from "./keys";
import { Amplifier } from "./panels/Amplifier";
import { Curves } from "./panels/Curves";
import { Editor } from "./panels/Editor";
import { Equilibria } from "./panels/Equilibria";
import { Header } from "./panels/Header";
import { Levels } from "./panels/Levels";
import { Parameters } from "./panels/Parameters";
import { Schematic } from "./panels/Schematic";
import { Sweeps } from "./panels/Sweeps";
import { complain } from "./state/notice";
import { port } from "./state/circuit";
import { isOfLevels, view } from "./state/view";
import { save, start } from "./state/workspace";

addEventListener("keydown", (event) => {
  if (!isSaveKey(event)) return;
  event.preventDefault();
  void save();
});

/** What matters most for the device stands first. */
function Details() {
  const isAmplifier = view.value?.kind === "amplifier";
  const ofStates = [
    isAmplifier && <Amplifier key="amplifier" />,
    (!isAmplifier || port.value) && <Curves key="curves" />,
    <Equilibria key="equilibria" />,
  ];
  const levels = <Levels key="levels" />;
  return <>{isOfLevels.value ? [levels, ...ofStates] : [...ofStates, levels]}</>;
}

await start().catch(complain);
render(
  <>
    <Header />
    <main>
      <div class="column">
        <Schematic />
        <Parameters />
        <Editor />
      </div>
      <div class="column">
        <Sweeps />
      </div>
      <div class="column">
        <Details />
      </div>
    </main>
  </>,
  document.body,
);
