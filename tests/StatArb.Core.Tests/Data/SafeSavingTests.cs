using System.Runtime.Versioning;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Data;

public class SafeSavingTests
{
    private const int SharingViolation = unchecked((int)0x80070020);
    private const int DiskFull = unchecked((int)0x80070070);

    private static readonly BacktestOptions Options = Custom.Holding(0.5);

    [Test]
    [Platform(Exclude = "Win", Reason = "Windows has no file modes.")]
    [UnsupportedOSPlatform("windows")]
    public void A_file_keeps_its_mode_and_its_draft_has_the_same([Values("600", "666", "440")] string octal)
    {
        using var folder = new TempFolder();
        var mode = (UnixFileMode)Convert.ToInt32(octal, 8);
        File.WriteAllText(folder["state"], "old");
        File.SetUnixFileMode(folder["state"], mode);

        AtomicFile.WriteText(folder["state"], writer =>
        {
            Assert.That(Directory.GetFiles(folder.Path).Select(File.GetUnixFileMode), Is.EqualTo([mode, mode]));
            writer.Write("new");
        });

        Assert.That(File.GetUnixFileMode(folder["state"]), Is.EqualTo(mode));
        Assert.That(File.ReadAllText(folder["state"]), Is.EqualTo("new"));
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "Making links needs a privilege on Windows.")]
    public void Saving_writes_through_links_even_to_a_file_that_is_yet_to_exist([Values] bool exists)
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder["releases/7"]);
        Directory.CreateSymbolicLink(folder["current"], "releases/7/");
        File.CreateSymbolicLink(folder["releases/7/state"], "../../latest");
        File.CreateSymbolicLink(folder["latest"], folder["real"]);
        if (exists)
        {
            File.WriteAllText(folder["real"], "old");
        }

        AtomicFile.WriteText(folder["current/state"], writer => writer.Write("new"));

        Assert.That(File.ReadAllText(folder["real"]), Is.EqualTo("new"));
        Assert.That(new FileInfo(folder["current/state"]).LinkTarget, Is.EqualTo("../../latest"));
        Assert.That(new FileInfo(folder["latest"]).LinkTarget, Is.EqualTo(folder["real"]));
    }

    [TestCase("state", "form a loop")]
    [TestCase("gone/state", "its folder does not exist")]
    [Platform(Exclude = "Win", Reason = "Making links needs a privilege on Windows.")]
    public void A_link_that_leads_nowhere_is_refused(string target, string reason)
    {
        using var folder = new TempFolder();
        File.CreateSymbolicLink(folder["state"], target);
        Assert.That(
            () => AtomicFile.Write(folder["state"], _ => { }),
            Throws.InstanceOf<IOException>().With.Message.Contains(reason)
        );
    }

    [TestCase(SharingViolation, 3, 4, true)]
    [TestCase(SharingViolation, 99, 13, false)]
    [TestCase(DiskFull, 3, 1, false)]
    public void Only_a_file_in_use_is_tried_again_and_not_forever(int code, int failures, int tries, bool succeeds)
    {
        var calls = 0;
        var pauses = new List<int>();
        void Replace()
        {
            if (++calls <= failures)
            {
                throw new IOException("refused", code);
            }
        }

        Assert.That(
            () => AtomicFile.RetryWhileInUse(Replace, pauses.Add),
            succeeds ? Throws.Nothing : Throws.InstanceOf<IOException>()
        );
        Assert.That(calls, Is.EqualTo(tries));
        Assert.That(pauses, Has.Count.EqualTo(tries - 1).And.Ordered);
    }

    [Test]
    [Platform("Win", Reason = "Elsewhere an open file can be replaced.")]
    public async Task Saving_waits_for_a_reader_to_close_the_file()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["state"], "old");
        var reader = File.OpenRead(folder["state"]);
        var closing = Task.Delay(200).ContinueWith(_ => reader.Dispose(), TaskScheduler.Default);
        AtomicFile.WriteText(folder["state"], writer => writer.Write("new"));
        await closing;
        Assert.That(File.ReadAllText(folder["state"]), Is.EqualTo("new"));
    }

    [Test]
    public void The_file_opens_after_each_of_200_kills()
    {
        using var folder = new TempFolder();
        var paths = Prepare(folder);
        var dates = new HashSet<DateOnly>();
        for (var kill = 0; kill < 200; kill++)
        {
            using var process = SavingLoop.Start(paths);
            SavingLoop.AwaitSaves(process, 1 + (kill % 3));
            Thread.SpinWait(50 * kill);
            process.Kill();
            process.WaitForExit();
            dates.Add(LiveTrader.Load(paths[0], Options).Weights.Date);
        }

        Assert.That(dates, Has.Count.EqualTo(2), "Both states were saved.");
        Assert.That(Directory.GetFiles(folder.Path, "*.tmp"), Is.Not.Empty, "Kills came in the middle of a save.");
    }

    [Test]
    public void Two_jobs_that_save_at_once_always_leave_one_whole_file()
    {
        using var folder = new TempFolder();
        var paths = Prepare(folder);
        string[] whole = [File.ReadAllText(paths[1]), File.ReadAllText(paths[2])];
        using var first = SavingLoop.Start([paths[0], paths[1]]);
        using var second = SavingLoop.Start([paths[0], paths[2]]);
        try
        {
            for (var look = 0; look < 50; look++)
            {
                SavingLoop.AwaitSaves(first, 1);
                SavingLoop.AwaitSaves(second, 1);
                var content = "";
                AtomicFile.RetryWhileInUse(() => content = File.ReadAllText(paths[0]), Thread.Sleep);
                Assert.That(whole, Does.Contain(content));
            }

            Assert.That(first.HasExited || second.HasExited, Is.False, "No save failed.");
        }
        finally
        {
            first.Kill();
            second.Kill();
            first.WaitForExit();
            second.WaitForExit();
        }
    }

    [Test]
    public void A_disk_that_fills_up_leaves_the_old_file_and_nothing_else()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["state"], "old");
        static void Fill(Stream stream)
        {
            stream.Write(new byte[1 << 17]);
            throw new IOException("No space left on device", DiskFull);
        }

        Assert.That(() => AtomicFile.Write(folder["state"], Fill), Throws.InstanceOf<IOException>());
        Assert.That(Directory.GetFiles(folder.Path).Select(File.ReadAllText), Is.EqualTo(["old"]));
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "It needs a Unix shell's limit on the size of files.")]
    public void So_does_a_write_that_the_system_itself_refuses_halfway()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["state"], "old");
        File.WriteAllBytes(folder["large"], new byte[1 << 14]);

        using var process = SavingLoop.Start([folder["state"], folder["large"]], "trap '' XFSZ; ulimit -f 4");
        SavingLoop.AwaitSaves(process, 1);
        process.WaitForExit();

        Assert.That(process.ExitCode, Is.EqualTo(SavingLoop.Failed));
        Assert.That(File.ReadAllText(folder["state"]), Is.EqualTo("old"));
        Assert.That(Directory.GetFiles(folder.Path), Has.Length.EqualTo(2));
    }

    /// <summary>The file to save, and two states of a trader to save there.</summary>
    private static string[] Prepare(TempFolder folder)
    {
        new LiveTrader(Fixture.Prices([1, 1.1, 1]), Options).Save(folder["first"]);
        new LiveTrader(Fixture.Prices([1, 1.1, 1, 1.2]), Options).Save(folder["second"]);
        File.Copy(folder["first"], folder["state"]);
        return [folder["state"], folder["first"], folder["second"]];
    }
}
