import { batch, useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Parameter, Stretch } from "../api";
import { axisText, numberText, numberTextTo, scaleOfParameter } from "../format";
import { clamp, column, type Range } from "../numbers";
import type { Figure } from "../plots/figure";
import { pictureOf } from "../plots/maps";
import { mapResolution } from "../plots/paintMap";
import { Plot, type Position } from "../plots/Plot";
import { sweepOf } from "../state/results";
import { picked, setValue, valueOf, zoomTo } from "../state/sliders";
import { PlotFrame, type PlotProps } from "./PlotFrame";

/** A cell is centred on its point, so the picture reaches half a step beyond the range. */
function edges({ from, to }: Stretch, points: number): Range {
  const half = (to - from) / (2 * (points - 1)) || 0.5;
  return [from - half, to + half];
}

function cellAt(value: number, [low, high]: Range, count: number): number {
  return clamp(Math.floor(((value - low) / (high - low)) * count), 0, count - 1);
}

/** A plot's first quantity over two parameters. */
export function MapPlot({ along, up, ...frame }: PlotProps & { along: Parameter; up: Parameter }) {
  const pointer = useSignal<Position | null>(null);
  const [quantity = ""] = frame.quantities;
  const { answer, question } = sweepOf(quantity).outcome.value ?? {};
  const { over, across, points: columns = 1, rows = 1 } = question ?? {};
  const drawn = useMemo(() => {
    const data = column(answer?.ground.slice(2), quantity);
    return answer?.cells && data && pictureOf(answer, data, { columns, rows });
  }, [answer, quantity, columns, rows]);
  if (!drawn || !over || !across) return <PlotFrame {...frame} unit="" readout="" children={null} />;

  const { picture, scale } = drawn;
  const atSliders = { x: valueOf(along), y: valueOf(up) };
  const figure: Figure = {
    x: edges(over, columns),
    y: edges(across, rows),
    lines: [],
    picture,
    dots: [{ ...atSliders, colour: "ink", hollow: true }],
  };
  const { x, y } = pointer.value ?? atSliders;
  const value = picture.values[cellAt(y, figure.y, rows) * columns + cellAt(x, figure.x, columns)];
  const [xScale, yScale] = [scaleOfParameter(along), scaleOfParameter(up)];
  const place = [picked(along, x) * xScale.factor, picked(up, y) * yScale.factor].map((each) => numberText(each));
  const [xLabel, yLabel] = [axisText(along.name, xScale.unit), axisText(up.name, yScale.unit)];
  const resolution = mapResolution * Math.min(picture.span[1] - picture.span[0], Math.abs(value ?? 0));
  const where = pointer.value ? ` at ${place.join(", ")}` : "";
  const only = frame.quantities.length > 1 ? `${quantity} ` : "";
  return (
    <PlotFrame
      {...frame}
      unit={scale.unit}
      readout={<span>{`${only}≈ ${numberTextTo(value, resolution)}${where}`}</span>}
    >
      <Plot
        figure={figure}
        caption={`${axisText(quantity, scale.unit)} over ${xLabel} and ${yLabel}`}
        xLabel={frame.last ? xLabel : undefined}
        yLabel={yLabel}
        xFactor={xScale.factor}
        yFactor={yScale.factor}
        onHover={(at) => (pointer.value = at)}
        onPick={(x, y) =>
          batch(() => {
            setValue(along.name, picked(along, x));
            setValue(up.name, picked(up, y));
          })
        }
        onZoom={(range) => zoomTo(along, range)}
      />
    </PlotFrame>
  );
}
