using System.Reflection;
using Manet.Smt.Designed;

namespace Manet.Smt.Tests.Designed;

public class TranslationTests
{
    private const string Source = """
        using System.Runtime.InteropServices;
        public enum Kind : byte { None, Some, Many, All }
        public readonly record struct Pair(SeqNo16 Number, int Metric, Kind Kind, bool Flag, short? Extra);
        public struct Fields { public uint C; }
        public record struct Loose(int A, uint B) { public void Bump() => A++; }
        public readonly record struct Small(byte A, ushort B, uint C);
        public record Settings { public int Limit { get; init; } = 16; public Kind? Kind { get; init; } }
        public class Base { protected virtual int Hook(int x) => 0; protected int Template(int x) => Hook(x) + 1; }

        public class Pure(int step, Kind? kind, Settings settings) : Base
        {
            public Pure() : this(3, Kind.Some, new()) { }
            private static readonly Loose Origin = new(7, 8);
            private readonly Func<int, int> twice = x => x * 2;
            protected override int Hook(int x) => x - step;
            private static T Pick<T>(bool first, T a, T b) => first ? a : b;
            private static bool Split(int x, out int half, ref long sum) { half = x / 2; sum += x; return x % 2 == 0; }

            public int Wraps(int a, int b) => a + b - (a * 3) + -b + ~a;
            public long Widens(int a, uint b, long c) => a + b + c + (long)(ulong)a + (uint)a + (int)c;
            public (byte, sbyte, short, char) Narrows(long a, int b) => ((byte)a, (sbyte)b, (short)(a + b), (char)b);
            public (int, int, uint, ulong) Divides(int a, uint b, ulong c) => (a / 3, a % 5, b / 7 + b % 4, c / 10);
            public (int, int, uint, long) Shifts(int a, uint b, long c) =>
                (a << 3, (a >> 2) + (a >>> 28), b >> 31, c << 33);
            public (int, int, uint, long) Masks(int a, uint b, long c) =>
                (a & 0x0FF1, a | -256, b ^ 0x80000001, c & -2);
            public bool Logic(bool a, bool b, bool c) => (a ^ b) | (b & !c) || (a && c == b);
            public (bool, bool, bool, bool) Compares(uint a, uint b, int c, ulong d) =>
                (a < b, c >= a, d > b, (uint)c <= b);
            public int Checks(int a, int b, uint c) => checked(a + b * 2 - (short)a + (int)(c - 1));
            public int Library(int a, int b, ushort c) => Math.Max(Math.Min(a, b), c) + Math.Abs(b) + a.CompareTo(b);
            public int Clamps(int a, int b) => Math.Clamp(a, 0, b);
            public int Switches(Kind k, int a) =>
                k switch { Kind.None => 1, Kind.Some => a, Kind.Many => 9, Kind.All => -a };
            public int Guards(Pair? p, int a) => p switch
            {
                null => -1,
                { Flag: true } when a > 0 => 1,
                { Metric: > 0 and < 16, Extra: { } extra } when extra < a => extra,
                { Kind: Kind.Some or Kind.All } or { Flag: true } => 2,
                var (_, metric, _, _, _) => metric,
            };
            public Pair? Copies(Pair? p, Pair q) =>
                p is { } old && old.Flag ? old with { Metric = q.Metric, Extra = null } : p ?? q;
            public int? Lifts(int? a, short? b) => a < b ? a + b : a?.CompareTo(1) ?? b.GetValueOrDefault();
            public int Unwraps(Pair? p) => p.Value.Metric;
            public (bool, bool) Equates(Pair p, Pair? q, Kind k) => (p == q, p != (p with { Kind = k, Extra = 1 }));
            public (bool, int) Tuples(int a, int b, int c) => ((a, b) == (b, c), (a, b).CompareTo((b, c)));
            public (bool, SeqNo, bool) Numbers(SeqNo a, SeqNo b) => (a.IsNewerThan(b), SeqNo.Newest(a.Next, b), a == b);
            public (bool, SeqNo16) Short(SeqNo16 a, SeqNo b) => (a.IsNewerThan(SeqNo16.Of(b)), a.Next);
            public Loose Mutates(Loose a)
            {
                var b = a; b.Bump(); if (a.A > 0) { b.B += 2; } return b with { A = b.A + a.A };
            }
            public long Outs(int a) { long sum = 1; return Split(a, out int half, ref sum) ? half : sum; }
            public (int, int, Fields) Deconstructs(Small s)
            {
                var made = new Fields(); var (a, b, _) = s; s.Deconstruct(out _, out _, out made.C);
                return (a, b, made);
            }
            public int Options(int a) =>
                a < settings.Limit && kind.HasValue && settings.Kind is null ? a + step : Origin.A;
            public int Helpers(int a, bool b)
            {
                int Local(int x) => x + a; return Pick(b, Template(a), Local(twice(a)));
            }
            public int Throws(int a) => a > 0 ? a : throw new ArgumentException($"{a} is not positive");
        }

        [StructLayout(LayoutKind.Explicit)]
        public class Overlaid { [FieldOffset(0)] public int Open; [FieldOffset(0)] public readonly int Shut; }

        public class Impure(int captured)
        {
            public Impure() : this(0) { }
            private static int shared;
            private int count;
            private Loose inner;
            public int Open;
            private readonly int[] table = [1, 2];
            private readonly Overlaid overlaid = new();
            public int Loops(int a) { int n = 0; while (a > 0) { a /= 2; n++; } return n; }
            public int Recurs(int a) => a > 0 ? Recurs(a - 1) : 0;
            public int Counts(int a) => count++;
            public int Reads(int a) => Open;
            public int Shares(int a) => shared;
            public int Captures(int a) => captured;
            public int Nests(int a) => inner.A;
            public int Overlays(int a) => overlaid.Shut;
            public int Prints(int a) { Console.WriteLine(a); return a; }
            public int Waits(int a) => Environment.TickCount;
            public int Draws(int a) => Random.Shared.Next(a);
            public int Indexes(int a) => table[a];
            public int Floats(int a) => (int)(a * 1.5);
            public int Squares(int a) => a * a;
            public int Catches(int a) { try { return checked(a + 1); } catch (OverflowException) { return 0; } }
            public int Unwraps(int a) => (a > 0 ? a : (int?)null).Value;
            public Action Elsewhere() => () => { shared++; captured++; inner.Bump(); };
        }
        """;

    private static readonly Assembly Debug = Compiled.From(Source, isOptimised: false);
    private static readonly Assembly Release = Compiled.From(Source);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_formula_and_the_running_code_agree(bool isOptimised)
    {
        object pure = (isOptimised ? Release : Debug).CreateInstance("Pure")!;
        var methods = pure.GetType()
            .GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly);

        Assert.Equal(26, methods.Length);
        Assert.All(methods, method => Agreement.Check(method, pure, cases: 40));
    }

    [Theory]
    [InlineData("Loops", "has a loop")]
    [InlineData("Recurs", "is recursive")]
    [InlineData("Counts", "reads the mutable field Impure.count")]
    [InlineData("Reads", "reads the mutable field Impure.Open")]
    [InlineData("Shares", "reads the mutable field Impure.shared")]
    [InlineData("Captures", "reads the mutable field Impure.captured")]
    [InlineData("Nests", "reads the mutable field Impure.inner")]
    [InlineData("Overlays", "reads the mutable field Overlaid.Shut")]
    [InlineData("Prints", "calls Console.WriteLine")]
    [InlineData("Waits", "calls Environment.get_TickCount")]
    [InlineData("Draws", "calls ThreadSafeRandom.Next")]
    [InlineData("Indexes", "uses an array")]
    [InlineData("Floats", "uses floating point")]
    [InlineData("Squares", "multiplies two variables")]
    [InlineData("Catches", "has a try")]
    [InlineData("Unwraps", "calls Nullable.get_Value, which can throw InvalidOperationException")]
    public void Code_with_no_formula_is_named(string method, string obstacle) =>
        Assert.All([Debug, Release], assembly =>
        {
            object impure = assembly.CreateInstance("Impure")!;
            var argument = new Unknowns().Of(typeof(int), "a");

            var formula = new Translator().Call(impure.GetType().GetMethod(method)!, new Reference(impure), argument);

            Assert.Contains($"Impure.{method} {obstacle}", formula.Obstacles[0].What, StringComparison.Ordinal);
        });
}
