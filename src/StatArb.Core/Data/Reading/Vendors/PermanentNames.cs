namespace StatArb.Core.Data.Reading.Vendors;

/// <summary>Names the securities that were told apart by a permanent identifier.</summary>
internal static class PermanentNames
{
    /// <summary>
    /// Gives each its latest ticker. Where several had one, the latest holder keeps it, and the others have their
    /// identifier added. Returns the names made in that way.
    /// </summary>
    /// <param name="all">All series of the table.</param>
    /// <param name="days">The day number of each row id.</param>
    public static List<string> Assign(List<Series> all, List<int> days)
    {
        var taken = all.Where(series => series.Id is null).Select(series => series.Ticker).ToHashSet();
        var identified = all.FindAll(series => series.Id is not null);
        var issues = identified.ToLookup(series => series.Ticker);
        int LatestDay(Series series) => series.Names.Count == 0 ? -1 : series.Names.Max(name => days[name.Row]);
        List<string> made = [];
        foreach (var series in identified.OrderByDescending(LatestDay))
        {
            var code = issues[series.Ticker].Count() > 1 ? series.Id! : series.Ticker;
            var latest = series.Names.Count == 0 ? code : series.Names.MaxBy(name => days[name.Row]).Ticker;
            series.Ticker = latest;
            while (!taken.Add(series.Ticker))
            {
                series.Ticker += $"-{code}";
            }

            if (series.Ticker != latest)
            {
                made.Add(series.Ticker);
            }
        }

        return made;
    }
}
