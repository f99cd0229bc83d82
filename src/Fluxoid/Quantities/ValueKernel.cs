using Fluxoid.Circuits;

namespace Fluxoid.Quantities;

/// <summary>Why a point's values are impossible.</summary>
/// <param name="Place">Where the value is written.</param>
/// <param name="Cause">What is wrong with it.</param>
/// <param name="MayVanish">Whether it is exactly zero or infinite, so that its element may simply be left out.</param>
internal sealed record Fault(Place Place, Func<string> Cause, bool MayVanish);

/// <summary>A kernel from the inputs to the checks on the element values, and then those values.</summary>
internal sealed class ValueKernel
{
    private readonly Dictionary<Term, int> outputs = [];

    public ValueKernel(Netlist netlist, Func<IReadOnlyList<Term>, Kernel> compile)
    {
        Checks = [.. netlist.Findings.Checks];
        List<Term> terms = [.. Checks.Select(check => check.Positive)];

        OutputNumbers = netlist.Network.Map<Real>(term =>
        {
            if (outputs.TryAdd(term, terms.Count))
                terms.Add(term);
            return outputs[term];
        });
        Kernel = compile(terms);
        Terms = [.. terms];

        var branches = netlist.Network.Branches;
        var laws = netlist.Findings.UncheckedLaws;
        UncheckedLaws = Arrays
            .Where(branches.Length, b => laws.ContainsKey(branches[b].Law))
            .DistinctBy(b => branches[b].Law)
            .ToDictionary(b => b, b => laws[branches[b].Law]);
    }

    public Kernel Kernel { get; }
    public Term[] Terms { get; }
    public Check[] Checks { get; }

    /// <summary>The network, with each value's output number in its place.</summary>
    public Network<Real> OutputNumbers { get; }

    /// <summary>The users' laws that vary, by a branch that has each.</summary>
    public Dictionary<int, UncheckedLaw> UncheckedLaws { get; }

    public int NumberOf(Term value) => outputs[value];
}

/// <summary>One thread's use of a <see cref="ValueKernel"/>.</summary>
internal sealed class ValueReader(ValueKernel kernel)
{
    private readonly Machine machine = new(kernel.Kernel, 1);

    /// <summary>
    /// Each branch's law when it last passed its checks; it often stays the same from point to point.
    /// </summary>
    private readonly Dictionary<int, Law<Real>> passed = [];

    private readonly double[] lastValues = new double[kernel.Terms.Length];
    private Network<Real>? last;

    /// <summary>Why the last point was impossible.</summary>
    public Fault? Fault { get; private set; }

    /// <summary>
    /// The element values at a point; null if they are impossible. Unchanged values give the same object.
    /// </summary>
    public Network<Real>? At(double[] inputs)
    {
        machine.Run(inputs, []);
        foreach (var (i, check) in kernel.Checks.Index())
        {
            double value = machine.Output(i)[0];
            if (value is > 0 and < double.PositiveInfinity)
                continue;
            Fault = new(check.Place, check.Cause, MayVanish: value == 0 || double.IsInfinity(value));
            return null;
        }

        if (!TakeValues() && last is not null)
            return last;
        last = null;
        var network = kernel.OutputNumbers.Map<Real>(output => machine.Output((int)output.Value)[0]);
        foreach (var (branch, entry) in kernel.UncheckedLaws)
        {
            var law = network.Branches[branch].Law;
            if (!law.Equals(passed.GetValueOrDefault(branch)) && law.Flaw() is { } flaw)
            {
                Fault = new(entry.Place, () => entry.Describe(flaw), MayVanish: law.CurvatureScale == 0.0);
                return null;
            }
            passed[branch] = law;
        }
        return last = network;
    }

    /// <summary>Whether any differs from the last point's.</summary>
    private bool TakeValues()
    {
        bool differs = false;
        for (int output = kernel.Checks.Length; output < lastValues.Length; output++)
        {
            differs |= lastValues[output] != machine.Output(output)[0];
            lastValues[output] = machine.Output(output)[0];
        }
        return differs;
    }
}
