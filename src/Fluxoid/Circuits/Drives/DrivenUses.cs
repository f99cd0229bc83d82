using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>
/// Checks that the driven parameters enter only fluxes, source currents and offset charges, and those linearly. A tone
/// on a parameter is then a tone on each of them, and no element's law changes in time.
/// </summary>
internal sealed class DrivenUses
{
    private const string Rule = "a driven parameter may enter only fluxes, source currents and offset charges";

    private readonly Definition definition;
    private readonly Dictionary<string, Dependence> ofParameters = [];

    private enum Dependence
    {
        None,
        Linear,
        Nonlinear,
    }

    /// <param name="definition">The circuit.</param>
    /// <param name="parameters">Its parameters, each after those that it uses.</param>
    public DrivenUses(Definition definition, IEnumerable<string> parameters)
    {
        this.definition = definition;
        foreach (string name in parameters)
        {
            var own = Of(definition.Parameters[name].Root);
            ofParameters[name] = own == Dependence.None && Driven.Contains(name) ? Dependence.Linear : own;
        }
    }

    private IEnumerable<string> Driven => definition.DrivenParameters;

    public void Check(Findings findings)
    {
        List<Formula> allowed = [.. definition.OffsetCharges.Values];
        List<Formula> forbidden = [.. definition.Drives.SelectMany(drive => drive.Values.Values)];
        if (definition.Temperature is { } temperature)
            forbidden.Add(temperature);
        foreach (var element in definition.AllDeclarations)
        {
            foreach (var (key, formula) in element.Values)
                (key == ElementType.FluxSlot || element.Kind is SourceElement ? allowed : forbidden).Add(formula);
        }

        if (forbidden.Find(formula => Of(formula.Root) != Dependence.None) is { } misused)
            throw misused.Error($"{CauseIn(misused)} is driven, and {Rule}");
        if (allowed.Find(formula => Of(formula.Root) == Dependence.Nonlinear) is { } bent)
            throw bent.Error($"{CauseIn(bent)} is driven, so it must enter linearly: only added, or times a constant");
        foreach (string idle in Driven.Except(definition.ParametersBehind(allowed)))
            findings.WarnWhere(
                Mask.True,
                new(WarningKind.Input, $"{idle} is driven, but enters no flux, current or offset charge")
            );
    }

    private string CauseIn(Formula formula) => Driven.First(definition.ParametersBehind([formula]).Contains);

    private Dependence Of(Syntax syntax) =>
        syntax switch
        {
            Syntax.Name name => ofParameters.GetValueOrDefault(name.Word),
            Syntax.Negation negation => Of(negation.Operand),
            Syntax.Suffixed { Power: null } suffixed => Of(suffixed.Value),
            Syntax.Binary binary => Combined(binary.Operator, Of(binary.Left), Of(binary.Right)),
            _ => syntax.Nodes().OfType<Syntax.Name>().All(name => Of(name) == Dependence.None)
                ? Dependence.None
                : Dependence.Nonlinear,
        };

    private static Dependence Combined(char operation, Dependence left, Dependence right) =>
        (operation, left, right) switch
        {
            ('+' or '-', _, _) => left > right ? left : right,
            ('*' or '/', _, Dependence.None) => left,
            ('*', Dependence.None, _) => right,
            (_, Dependence.None, Dependence.None) => Dependence.None,
            _ => Dependence.Nonlinear,
        };
}
