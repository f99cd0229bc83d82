using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>
/// A step, with the kernel of what it needs and the places of the earlier answers that the kernel reads.
/// </summary>
internal sealed record CompiledStep(WaveStep Step, Kernel? Kernel, int[] Reads);

/// <summary>The compiled wave problem, which all threads share.</summary>
internal sealed class WaveProgram
{
    private readonly int firstCurvature;
    private readonly int firstDerivative;
    private readonly WaveValues<Real> places;

    public WaveProgram(
        LocalModel model,
        WaveValues<Term> values,
        List<WaveStep> steps,
        HashSet<int> shown,
        Compile compile,
        IReadOnlyList<Term> state
    )
    {
        Netlist = model.Netlist;
        Layout = model.Waves.Layout;
        ShownShapes = shown;
        List<Term> outputs = [];
        places = values.Map<Real>(term =>
        {
            outputs.Add(term);
            return outputs.Count - 1;
        });

        bool estimates = steps.Exists(step => step is WaveStep.Estimate);
        Nonlinear = Arrays.Where(model.Phases.Length, b => estimates && model.Network.Branches[b].Law.IsNonlinear);
        firstCurvature = outputs.Count;
        outputs.AddRange([.. model.Curvatures, .. model.Network.Couplings, .. Netlist.Capacitances.Values]);
        firstDerivative = outputs.Count;
        foreach (int n in estimates ? BranchTaylor<Term>.Orders : [])
            outputs.AddRange(Nonlinear.Select(b => model.BranchDerivatives(n)[b]));
        Outputs = outputs.Count;
        Kernel = compile(outputs, state);

        Term[] answers = [.. steps.SelectMany(step => step.Answers)];
        Answers = answers.Length;
        Steps = [.. steps.Select(Compiled)];

        CompiledStep Compiled(WaveStep step)
        {
            if (step.Needs is not [_, ..] needs)
                return new(step, null, []);
            var used = model.Tape.SymbolsIn(needs);
            if (model.IsOutside(used.Except(answers)))
                throw new InputException("a wave's frequency cannot be made from levels; use mode(k)");
            int[] reads = Arrays.Where(answers.Length, i => used.Contains(answers[i]));
            return new(step, compile(needs, [.. state, .. reads.Select(i => answers[i])]), reads);
        }
    }

    public Netlist Netlist { get; }
    public WaveLayout Layout { get; }
    public HashSet<int> ShownShapes { get; }

    /// <summary>From the inputs and a state to the elements' values.</summary>
    public Kernel Kernel { get; }

    public int Outputs { get; }
    public CompiledStep[] Steps { get; }
    public int Answers { get; }

    /// <summary>The nonlinear branches, if errors are estimated.</summary>
    public int[] Nonlinear { get; }

    public WaveValues<Real> Values(double[] outputs) => places.Map<Real>(place => outputs[(int)place.Value]);

    public StaticValues Statics(double[] outputs)
    {
        int couplings = firstCurvature + Netlist.Wiring.Ends.Length;
        int capacitances = couplings + Netlist.Wiring.Coupled.Length;
        return new(
            Netlist,
            outputs[firstCurvature..couplings],
            outputs[couplings..capacitances],
            outputs[capacitances..firstDerivative]
        );
    }

    public BranchTaylor<Real> Taylor(double[] outputs) =>
        ModeLayout.TaylorIn(outputs, firstDerivative, Nonlinear.Length);
}
