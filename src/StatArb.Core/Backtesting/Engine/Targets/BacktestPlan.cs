using StatArb.Core.Data;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>The <see cref="Signals"/> of some closes, with the schedules to fill before they are read.</summary>
internal sealed class BacktestPlan
{
    private readonly List<Schedule> _members = [];
    private readonly List<Schedule> _schedules = [];

    /// <summary>Plans the closes that a return of the table follows.</summary>
    public BacktestPlan(ReturnTable table, BacktestOptions options, SharedRiskSchedules? shared = null)
        : this(options, new Closes(0, table.Dates.Count), new Closes(0, table.Dates.Count), shared) { }

    /// <summary>Plans only the windows that the members, and the risk model, have at some closes.</summary>
    public BacktestPlan(BacktestOptions options, Closes members, Closes risk, SharedRiskSchedules? shared = null)
    {
        Schedule Plan(WindowPair pair, WindowWork work)
        {
            if (work.KeepsRisk && shared?.GetValueOrDefault((pair, options.Gamma)) is { } known)
            {
                return known;
            }

            var schedule = new Schedule(options.CalendarOf(pair), work, options.Gamma, work.KeepsRisk ? risk : members);
            _schedules.Add(schedule);
            if (work.KeepsRisk)
            {
                shared?.Add((pair, options.Gamma), schedule);
            }
            else
            {
                _members.Add(schedule);
            }

            return schedule;
        }

        Signals = new(options, Plan);
    }

    public Signals Signals { get; }

    public IReadOnlyList<Schedule> Members => _members;

    /// <summary>The members' schedules, and the risk model's unless an earlier plan fills it.</summary>
    public IReadOnlyList<Schedule> Schedules => _schedules;

    /// <summary>Fits the windows, as a job of its own.</summary>
    public Signals Fill(ReturnTable table, BacktestOptions options, CancellationToken cancellation)
    {
        var workers = new Workers(options.Threads, Schedule.Fits(_schedules).Length, null, cancellation);
        Schedule.Fill(_schedules, table, options, workers);
        return Signals;
    }
}

/// <summary>The closes from <paramref name="First"/> up to but not including <paramref name="End"/>.</summary>
internal readonly record struct Closes(int First, int End);

/// <summary>
/// The risk model's schedules by pair and γ, for plans of one table, estimator and list of strategies.
/// </summary>
internal sealed class SharedRiskSchedules : Dictionary<(WindowPair Pair, double Gamma), Schedule>;
