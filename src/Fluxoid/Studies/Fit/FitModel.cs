using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// A model's values by quantity and row, and its slopes in the unit cube by quantity, variable and row.
/// </summary>
internal sealed record Prediction(double[][] Values, double[][][] Slopes);

/// <summary>Some quantities of a circuit, as functions of a fit's inputs and variables.</summary>
internal sealed class FitModel
{
    private readonly Request request;
    private readonly Variable[] variables;

    public FitModel(Request ofInputs, Variable[] variables)
    {
        this.variables = variables;
        string[] names = variables.Map(variable => variable.Name);
        request = ofInputs with { Inputs = [.. ofInputs.Inputs, .. names], Exploring = true };
        Values = new(request);
        WithSlopes = new(request with { Quantities = Differentiator.WithGradients(request.Quantities, names) });
    }

    public Plan Values { get; }
    public Plan WithSlopes { get; }

    /// <summary>Each row holds the inputs. A worker of <see cref="Values"/> gives no slopes.</summary>
    public Prediction At(Worker worker, double[][] rows, double[] x)
    {
        var batch = worker.Batch;
        var outputs = Arrays.Fill(batch.Outputs.Length, _ => new double[rows.Length]);
        int inputs = request.Inputs.Length - x.Length;
        for (int first = 0; first < rows.Length; first += batch.Capacity)
        {
            Interruption.Poll();
            int count = Math.Min(batch.Capacity, rows.Length - first);
            for (int input = 0; input < inputs; input++)
            {
                for (int i = 0; i < count; i++)
                    batch.Inputs[input][i] = rows[first + i][input];
            }
            for (int j = 0; j < x.Length; j++)
                batch.Inputs[inputs + j].AsSpan(0, count).Fill(variables[j].Value(x[j]));
            worker.Ground(count);
            for (int output = 0; output < outputs.Length; output++)
                batch.Outputs[output].AsSpan(0, count).CopyTo(outputs[output].AsSpan(first));
        }
        double[][][] byQuantity = [.. outputs.Chunk(outputs.Length / request.Quantities.Length)];
        return new(byQuantity.Map(each => each[0]), byQuantity.Map(InCube));

        double[][] InCube(double[][] valueAndSlopes) => Arrays.Fill(valueAndSlopes.Length - 1, j =>
            {
                double perUnit = variables[j].Slope(x[j]);
                return valueAndSlopes[1 + j].Map(slope => double.IsFinite(slope) ? slope * perUnit : 0);
            });
    }

    /// <summary>Evaluates the answer with every test, and logs what they find.</summary>
    public void Check(double[][] rows, double[] x, RunOptions run, WarningLog log)
    {
        var fitted = request.Circuit.WithNumbers(Parameters(x));
        var plan = new Plan(fitted.Ask(request.Quantities, request.Inputs[..^x.Length]));
        var own = plan.NewLog();
        plan.EvaluateRows(rows, run with { Cancellation = default }, own);
        log.Add(own.ToList().Items);
    }

    public IReadOnlyDictionary<string, double> Parameters(double[] x) =>
        Named.Map(variables.Select(variable => variable.Name), variables.Select((variable, j) => variable.Value(x[j])));
}
