import "uplot/dist/uPlot.min.css";
import "./page.css";
import { render } from "preact";
import { isSaveKey } from "./keys";
import { Curves } from "./panels/Curves";
import { Editor } from "./panels/Editor";
import { Equilibria } from "./panels/Equilibria";
import { Header } from "./panels/Header";
import { Levels } from "./panels/Levels";
import { Parameters } from "./panels/Parameters";
import { Schematic } from "./panels/Schematic";
import { Sweeps } from "./panels/Sweeps";
import { complain } from "./state/notice";
import { save, start } from "./state/workspace";

addEventListener("keydown", (event) => {
  if (!isSaveKey(event)) return;
  event.preventDefault();
  void save();
});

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
        <Curves />
        <Equilibria />
        <Levels />
      </div>
    </main>
  </>,
  document.body,
);
