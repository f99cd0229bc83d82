import "uplot/dist/uPlot.min.css";
import "./page.css";
import { render } from "preact";
import { Curves } from "./panels/Curves";
import { Editor } from "./panels/Editor";
import { Equilibria } from "./panels/Equilibria";
import { Header } from "./panels/Header";
import { Levels } from "./panels/Levels";
import { Parameters } from "./panels/Parameters";
import { Sweeps } from "./panels/Sweeps";
import { Schematic } from "./schematic/Schematic";
import { complain, save, start } from "./state/workspace";

addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key !== "s") return;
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
