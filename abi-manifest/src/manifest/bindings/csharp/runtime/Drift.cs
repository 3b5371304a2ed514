/// <summary>The library, or this runtime, does not fit these bindings.</summary>
public sealed class AbiMismatch : System.Exception
{
    internal AbiMismatch(string message) : base(message) { }
}

namespace Runtime
{
    using System;
    using System.Collections.Generic;
    using System.IO;
    using System.Linq;
    using System.Text;
    using System.Text.RegularExpressions;

    /// <summary>Compares the manifest of a library with the one that this file was made from.</summary>
    static class Drift
    {
        const int NewestFormat = 2;
        const string Name = @"[^\s()<>\[\]#,:;&*?]+";

        /// <summary>The statements of an export or a type, by member. "" is its own.</summary>
        sealed class Owner : Dictionary<string, string>
        {
            public readonly List<string> Order = new List<string>();
        }

        /// <summary>Reads the file, and runs none of it.</summary>
        public static void Check(string path, string manifest)
        {
            var order = new List<string>();
            var expected = Parse(manifest, order);
            string abi = expected["the abi"][""];
            var others = new List<string>();
            List<string> fewest = null;
            var pattern = new Regex(@"abi-manifest (\d{1,9})\r?\n.*?\nend\b", RegexOptions.Singleline);
            foreach (Match match in pattern.Matches(ManifestSection(path)))
            {
                var found = Parse(match.Value, new List<string>());
                others.Add(found.ContainsKey("the abi") ? found["the abi"][""] : "a damaged one");
                if (others.Last() != abi) continue;
                var breaks = int.Parse(match.Groups[1].Value) > NewestFormat
                    ? new List<string> { "its manifest has a newer format; generate the bindings again" }
                    : Breaks(expected, order, found);
                if (fewest == null || breaks.Count < fewest.Count) fewest = breaks;
            }
            string has = others.Count == 0 ? "none" : string.Join(", ", others);
            if (fewest == null) throw new AbiMismatch($"{path} has no manifest of the {abi}; it has {has}");
            if (fewest.Count == 0) return;
            string more = fewest.Count > 20 ? $"\n  and {fewest.Count - 20} more" : "";
            string heading = $"{Path.GetFileName(path)} does not fit the bindings of the {abi}:\n  ";
            throw new AbiMismatch(heading + string.Join("\n  ", fewest.Take(20)) + more);
        }

        /// <summary>The manifests of an ELF file. Other formats are searched whole.</summary>
        static string ManifestSection(string path)
        {
            byte[] image = File.ReadAllBytes(path);
            Func<int, int, string> text = (start, length) => Encoding.UTF8.GetString(image, start, length);
            if (image.Length < 4 || text(0, 4) != "\u007fELF") return text(0, image.Length);
            Func<int, int, int> number = (start, length) =>
            {
                var bytes = new ArraySegment<byte>(image, start, length).AsEnumerable();
                return (image[5] == 1 ? bytes.Reverse() : bytes).Aggregate(0, (all, it) => checked(all * 256 + it));
            };
            try
            {
                int word = image[4] == 2 ? 8 : 4;
                int table = number(24 + 2 * word, word), size = number(34 + 3 * word, 2);
                int names = number(table + size * number(38 + 3 * word, 2) + 8 + 2 * word, word);
                var found = new StringBuilder();
                byte[] wanted = Encoding.ASCII.GetBytes(".abi_manifest\0");
                for (int count = number(36 + 3 * word, 2), entry = table; count > 0; count--, entry += size)
                {
                    int name = names + number(entry, 4);
                    var start = new ArraySegment<byte>(image, name, Math.Min(wanted.Length, image.Length - name));
                    if (!start.SequenceEqual(wanted)) continue;
                    found.Append(text(number(entry + 8 + 2 * word, word), number(entry + 8 + 3 * word, word)));
                    found.Append('\n');
                }
                return found.ToString();
            }
            catch (Exception error) when (error is ArgumentException || error is OverflowException || error is IndexOutOfRangeException)
            {
                throw new AbiMismatch($"{path} is damaged or truncated");
            }
        }

        static bool Has(string text, string pattern) => Regex.IsMatch(text, pattern);

        static string Before(string text, string pattern) => Regex.Split(text, pattern)[0];

        static string Value(string statement) => Regex.Match(Before(statement, " with "), " = .*").Value;

        static Dictionary<string, Owner> Parse(string manifest, List<string> order)
        {
            var owners = new Dictionary<string, Owner>();
            string owner = "", variant = "", hints = "";
            foreach (string line in manifest.Split('\n').Select(it => it.Trim()))
            {
                if (Has(line, "^//// c_(name|prefix) ")) hints += line.Substring(4);
                if (Has(line, "^(///|$|abi-manifest |hash |end$)")) continue;
                string word = line.Split(' ')[0], rest = line.Substring(word.Length).TrimStart(), member = "";
                if (word == "variant") member = variant = "::" + rest.Split(' ')[0];
                else if (word == "field") member = variant + "." + rest.Split(' ')[0];
                else if (Has(word, "^(abi|version|target)$")) owner = "the " + word;
                else if (Has(word, "^(fn|const|static)$")) owner = word + " " + Before(rest, "[(:]").Split(' ').Last();
                else if (word == "type") owner = "type " + Regex.Split(rest, " as ").Last();
                else { owner = Before(rest, @" size \d"); variant = ""; }
                if (!owners.ContainsKey(owner)) { owners[owner] = new Owner(); order.Add(owner); }
                owners[owner][member] = hints == "" ? line : line + " with" + hints;
                owners[owner].Order.Add(member);
                hints = "";
            }
            return owners;
        }

        /// <summary>Without parameter names, sizes that may grow, the spelling of c_char, and #2.</summary>
        static string Essence(string statement)
        {
            string head = Before(statement, " = "), value = statement.Substring(head.Length);
            if (Has(head, "^fn ")) head = Regex.Replace(head, Name + ": ", "");
            head = Regex.Replace(head, @"size \d+ align \d+( packed \d+)?(?= extensible| vtable)", "$1");
            return Regex.Replace(head, @"#\d+|c_char\((.8)\)", "$1") + value;
        }

        /// <summary>Whether (width, height) has become (height, width).</summary>
        static bool TradesParameters(string old, string now)
        {
            Func<string, IEnumerable<string>> names = it => Regex.Matches(it, Name + ": ").Cast<Match>().Select(name => name.Value);
            var changed = names(old).Zip(names(now), Tuple.Create).Where(it => it.Item1 != it.Item2).ToList();
            return changed.Any(it => it.Item2 != "_: " && changed.Any(other => other.Item1 == it.Item2));
        }

        /// <summary>Each word, with the arguments and the number that it has if it names a type.</summary>
        static IEnumerable<string> Mentions(string statement)
        {
            statement = Regex.Replace(Before(statement, " = "), Name + @"(: | at )|c_char\(", "").Replace("->", "\u2192");
            foreach (Match word in Regex.Matches(statement, Name))
            {
                int end = word.Index + word.Length;
                for (int depth = 0; end < statement.Length && (depth > 0 || statement[end] == '<'); end++)
                    depth += statement[end] == '<' ? 1 : statement[end] == '>' ? -1 : 0;
                end += Regex.Match(statement.Substring(end), @"^#\d+").Length;
                yield return statement.Substring(word.Index, end - word.Index).Replace("\u2192", "->");
            }
        }

        /// <summary>Whether a type may have a new member at this position.</summary>
        static bool MayGain(Owner old, string statement, int position)
        {
            string owner = Before(old[""], " with "), member = Before(statement, " with ");
            if (!Has(member, "^variant ")) return Has(member, @" (since \d+|optional)$") && position >= old.Count;
            return Has(owner, "^transparent ") || (Has(owner, " open$") && !old.Values.Select(Value).Contains(Value(member)));
        }

        static IEnumerable<string> Changes(string owner, Owner old, Owner now)
        {
            foreach (string member in old.Order)
            {
                string statement = old[member], other;
                if (!now.TryGetValue(member, out other))
                    yield return $"{owner}{member}: `{statement}` is gone";
                else if (statement != other && (Essence(statement) != Essence(other) || TradesParameters(statement, other)))
                    yield return $"{owner}{member}: `{statement}` became `{other}`";
            }
            foreach (string member in now.Order.Where((it, position) => !old.ContainsKey(it) && !MayGain(old, now[it], position)))
                yield return $"{owner}{member}: `{now[member]}` is new";
        }

        /// <summary>What `abi diff` calls breaking.</summary>
        static List<string> Breaks(Dictionary<string, Owner> old, List<string> order, Dictionary<string, Owner> now)
        {
            var found = new List<string>();
            var pairs = new HashSet<Tuple<string, string>>();
            var paired = new HashSet<string>();
            // Exports come first, and pair the types that they mention: Name#2 may now be Name#3.
            foreach (string start in order)
            {
                bool isUnlisted = !now.ContainsKey(start) && now.ContainsKey(Regex.Replace(start, "^type ", ""));
                if (paired.Contains(start) || isUnlisted) continue;
                var queue = new Queue<Tuple<string, string>>(new[] { Tuple.Create(start, start) });
                while (queue.Count > 0)
                {
                    var pair = queue.Dequeue();
                    if (!pairs.Add(pair)) continue;
                    paired.Add(pair.Item1);
                    Owner before = old[pair.Item1], after;
                    if (!now.TryGetValue(pair.Item2, out after))
                    {
                        found.Add(pair.Item1 + ": `" + before[""] + "` is gone");
                        continue;
                    }
                    found.AddRange(Changes(pair.Item1, before, after));
                    foreach (string member in before.Order.Where(it => after.ContainsKey(it) && Essence(before[it]) == Essence(after[it])))
                        foreach (var next in Mentions(before[member]).Zip(Mentions(after[member]), Tuple.Create))
                            if (old.ContainsKey(next.Item1)) queue.Enqueue(next);
                }
            }
            return found;
        }
    }
}
