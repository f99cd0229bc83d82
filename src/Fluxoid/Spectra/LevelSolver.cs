using System.Numerics;
using Fluxoid.Expansion;

namespace Fluxoid.Spectra;

/// <summary>One thread's solver for a <see cref="LevelSource"/>.</summary>
internal sealed class LevelSolver(MethodChoice choice, LevelRequest[] requests, DeviceGoal goal) : IEigenSolver
{
    private readonly bool needsParts = requests.Any(request => request is LevelRequest.SquaredExchange);

    private BindingFallback Binding => field ??= new(choice.Written);

    public double[] Solve(Point point)
    {
        var at = new QuantumPoint(point.Inputs, point.Budget, point.Log);
        try
        {
            return choice.Solve(at, goal with { HasNames = goal.HasNames || needsParts }, method: null, Answer);
        }
        catch (NoAnswerException failure) when (requests.All(IsPlainLevel) && Binding.Applies(point.Budget))
        {
            double[] levels = Binding.Instead(failure, at, goal.Levels, SpectrumMethods.BindingTolerance).Levels;
            return requests.Map(request => levels[((LevelRequest.Height)request).State.Level!.Value]);
        }
    }

    private static bool IsPlainLevel(LevelRequest request) =>
        request is LevelRequest.Height { State.Level: not null, Orders.IsNone: true };

    /// <summary>A derivative of |z|², from the Taylor coefficients of z.</summary>
    private static double SquaredSize(Orders orders, Func<Orders, Complex> coefficient)
    {
        var splits = orders.Splits();
        var known = splits.ToDictionary(split => split.First, split => coefficient(split.First));
        return orders.Factorial
            * splits.Sum(split => (Complex.Conjugate(known[split.First]) * known[split.Second]).Real);
    }

    private double[] Answer(Device device, PointLog log)
    {
        var states = new Lazy<DeviceStates>(() => choice.States(device, goal, log));
        var exchanges = new Dictionary<(Excitation, Excitation), Exchange>();
        return requests.Map(request =>
        {
            if (request is not LevelRequest.SquaredExchange(var one, var other))
                return ValueOf(request, states.Value, goal);
            if (!exchanges.ContainsKey((one, other)))
                exchanges[(one, other)] = new(device, one, other, goal, log);
            return SquaredSize(request.Orders, exchanges[(one, other)].Element);
        });
    }

    public static double ValueOf(LevelRequest request, DeviceStates states, DeviceGoal goal)
    {
        int[] numbers = request.States.Map(state => Array.IndexOf(goal.States, state));
        var orders = request.Orders;
        return request switch
        {
            LevelRequest.Height => states.Energy(numbers[0], orders) - states.Energy(0, orders),
            LevelRequest.Share => states.ShareOf(numbers[0]),
            LevelRequest.Charging(var from, var to) => orders.Factorial * states.ChargingBetween(from, to, orders),
            LevelRequest.SquaredVoltage voltage => SquaredSize(orders, by =>
                states.Voltage(voltage.From, voltage.To, numbers[0], numbers[1], by)
            ),
            LevelRequest.SquaredProbe element => SquaredSize(orders, by =>
                states.Element(element.Probe, numbers[0], numbers[1], by)
            ),
            LevelRequest.Released released => states.Released(released.Probe, numbers[0], numbers[1], orders),
            _ => states.Error,
        };
    }
}
