# SPDX-License-Identifier: GPL-2.0
"""The compiler of text profiles."""

import random
import re
import subprocess

from support import PROFILE, TOP, Case, Field, Rule, check, compiler, decode, run

HEAD = "format 1\nversions 1.2.3\n"
ESCAPE = "escape 1 E size=32 nodes=ctl caps=compute"
CONTROL = "control 1 C size=32 caps=compute"
NO_LINK = 0xFFFFFFFF
ALWAYS = (0, 0, 0)
SAMPLE = HEAD + """
# A comment.
class 0x3e MEMORY size=120 nodes=ctl,gpu caps=compute flags=mappable
\tforce attr at=24 size=4 mask=0xf0 value=0x50 when=8&0x3==0x1
deny uvm 62 TOOLS size=40 status=32
escape 0x2a CONTROL size=32 nodes=ctl caps=compute,utility handler=control when=12&0xff==0
\towner hClient at=0 size=4
\tobject hObject at=4 size=4 role=object
\tvalue cmd at=8 size=4 role=key
\tparams params at=16 size=8 table=control
\tvalue paramsSize at=24 size=4 role=length
control 0x10 LIST size=64 caps=utility
\tclient clients[] at=8 size=4 count=3 stride=16 link=4 flags=optional,self
"""


class Compile(Case):
    def rules(self, text):
        return decode(self.blob(self.write("a.profile", text)))[1]

    def refused(self, text, place, cause):
        path = self.write("a.profile", text)
        done = run(*compiler(), path, text=True)
        self.assertEqual((done.returncode, done.stdout), (1, ""), done.stderr)
        self.assertRegex(done.stderr, f"^{re.escape(f'{self.dir}/{place}')}: .*{re.escape(cause)}")

    def each_refused(self, table):
        for text, line, cause in table:
            with self.subTest(text):
                self.refused(text, f"a.profile:{line}", cause)

    def test_every_member_reaches_the_blob(self):
        self.assertEqual(self.rules(SAMPLE), [
            Rule(0x2A, 32, "CONTROL", 0, 8, 3, 0, 1, (12, 0xFF, 0), [
                Field(2, 0, 0, 0, 4, 1, 0, NO_LINK, 0, 0, ALWAYS),
                Field(4, 1, 0, 4, 4, 1, 0, NO_LINK, 0, 0, ALWAYS),
                Field(0, 3, 0, 8, 4, 1, 0, NO_LINK, 0, 0, ALWAYS),
                Field(8, 0, 0, 16, 8, 1, 0, NO_LINK, 0, 2, ALWAYS),
                Field(0, 8, 0, 24, 4, 1, 0, NO_LINK, 0, 0, ALWAYS)]),
            Rule(62, 40, "TOOLS", 1, 0, 0, 1, 0, ALWAYS, [
                Field(1, 0, 0, 32, 4, 1, 0, NO_LINK, 0, 0, ALWAYS)]),
            Rule(0x10, 64, "LIST", 2, 0, 2, 0, 0, ALWAYS, [
                Field(3, 0, 3, 8, 4, 3, 16, 4, 0, 0, ALWAYS)]),
            Rule(0x3E, 120, "MEMORY", 3, 0, 1, 8, 3, ALWAYS, [
                Field(14, 0, 0, 24, 4, 1, 0, NO_LINK, 0xF0, 0x50, (8, 3, 1))])])

    def test_keywords_have_the_values_of_the_format_header(self):
        header = (TOP / "common/profile_format.h").read_text()

        def names(enum):
            body = re.search(rf"enum {enum} {{(.*?)}};", header, re.DOTALL)[1]
            return [n.lower() for n in re.findall(r"^\tNVB_[A-Z]+_(\w+),", body, re.MULTILINE)]

        handlers, roles, types = map(names, ("nvb_handler", "nvb_role", "nvb_field_type"))
        self.assertGreater(min(map(len, (handlers, roles, types))), 10)
        fields = "".join(f"value v at=0 size=8 role={name}\n" for name in roles[1:])
        rules = self.rules(HEAD + "".join(
            f"control {i} C size=8 caps=compute handler={name}\n{fields}"
            for i, name in enumerate(handlers[1:])))
        self.assertEqual([rule.handler for rule in rules], list(range(1, len(handlers))))
        self.assertEqual([field.role for field in rules[0].fields], list(range(1, len(roles))))
        rest = {"value": "size=4 role=key", "params": "size=8 table=class", "pin": "size=8 link=8",
                "clamp": "size=4 min=1 max=2", "charge": "size=8 granule=1 memory=video"}
        rule, = self.rules(f"{HEAD}{ESCAPE}\n" + "".join(
            f"{name} v at=0 {rest.get(name, 'size=4 mask=1')}\n" for name in types))
        self.assertEqual([field.type for field in rule.fields], list(range(len(types))))

    def test_rules_are_sorted_and_variants_keep_their_order(self):
        rules = self.rules(HEAD + "control 0x80000000 LAST size=0 caps=compute\n" + "".join(
            f"control 7 V{i} size=4 caps=compute when=0&0xff=={i}\n" for i in range(40, 0, -1)) +
            "deny control 2 FIRST\n")
        self.assertEqual([rule.name for rule in rules],
                         ["FIRST", *(f"V{i}" for i in range(40, 0, -1)), "LAST"])

    def test_the_c_tables_hold_each_profile(self):
        paths = [PROFILE, self.write("a.profile", SAMPLE)]
        tables = self.write("profiles.c", check(*compiler(), *paths))
        main = self.write("main.c", """
            #include "profiles.h"
            int main(void)
            {
                for (unsigned int i = 0; i < nvb_nr_builtin_profiles; i++) {
                    if ((size_t)nvb_builtin_profiles[i].data % 8)
                        return 1;
                    fwrite(nvb_builtin_profiles[i].data, 1, nvb_builtin_profiles[i].size, stdout);
                }
            }""")
        check("gcc", "-include", "stdio.h", "-I", TOP / "host", "-o", self.dir / "a", main, tables)
        self.assertEqual(check(self.dir / "a"), b"".join(map(self.blob, paths)))

    def test_crlf_bom_and_stray_blanks_change_nothing(self):
        messy = "\ufeff" + SAMPLE.replace(" ", " \t ").replace("\n", "  \r\n ").rstrip()
        self.assertEqual(self.rules(messy + " # caf\u00e9"), self.rules(SAMPLE))

    def test_differences_replace_add_and_remove_calls(self):
        self.write("first", HEAD + """
            control 1 KEPT size=4 caps=compute
                object h at=0 size=4
            control 2 OLD size=4 caps=compute when=0&1==0
            control 2 OLD size=4 caps=compute when=0&1==1
            control 3 GONE size=4 caps=compute
            control 4 ALLOWED size=4 caps=compute""")
        self.write("second", "format 1\nversions 2\nbase first\ndeny control 4 DENIED\n")
        versions, rules = decode(self.blob(self.write("third", """format 1
            versions 3.1 3.2
            base second
            remove control 3
            control 2 NEW size=8 caps=compute
                fd fd at=4 size=4
            control 5 ADDED size=0 caps=compute""")))
        self.assertEqual(versions, ["3.1", "3.2"])
        self.assertEqual([(r.name, r.size, [f.offset for f in r.fields]) for r in rules],
                         [("KEPT", 4, [0]), ("NEW", 8, [4]), ("DENIED", 0, []), ("ADDED", 0, [])])

    def test_a_bad_base_is_refused(self):
        self.write("good", f"{HEAD}{CONTROL}\n")
        self.write("bad", f"{HEAD}\nnonsense\n")
        self.refused(HEAD + "base bad\n", "bad:4", 'unknown keyword "nonsense"')
        self.each_refused([
            (HEAD + "base missing", 3, "missing: No such file"),
            (HEAD + "base a.profile", 3, "is one its own base?"),
            (HEAD + "base ../good", 3, "in the same directory"),
            (HEAD + "base good\nremove control 2", 4, "no base has control 0x2"),
            (f"{HEAD}{CONTROL}\nbase good", 4, "before the rules")])

    def test_a_bad_heading_is_refused(self):
        self.refused("", "a.profile", 'ends before its "format" line')
        self.refused(HEAD, "a.profile", "no rules")
        self.each_refused([
            ("versions 1", 1, 'starts with "format 1"'),
            ("format 2", 1, "format 2 is not supported"),
            ("format 1 2", 1, 'unexpected "2"'),
            (f"format 1\n{CONTROL}", 2, '"versions" must follow'),
            ("format 1\nversions", 2, "not an exact driver version"),
            ("format 1\nversions 535.*", 2, '"535.*" is not an exact'),
            ("format 1\nversions " + "1" * 32, 2, "not an exact"),
            ("format 1\nversions 1 1", 2, "listed twice"),
            ("format 1\n\0", 2, "not ASCII"),
            ("format 1".encode("utf-16"), 1, "is in UTF-16")])

    def test_a_bad_rule_is_refused(self):
        self.each_refused((HEAD + text, 3 + text.count("\n"), cause) for text, cause in [
            ("control -1 C", '"-1" is not a 32-bit number'),
            ("control 0x100000000 C", "not a 32-bit number"),
            ("control 0x C", "not a 32-bit number"),
            ("escape 0x100 E", "at most 0xff"),
            ("control 1 size=4", "needs a name"),
            ("control 1 %s", "needs a name"),
            ("control 1 C caps=compute", "size= is missing"),
            ("control 1 C size=4", "caps= is missing"),
            ("class 1 C size=4 caps=compute", "nodes= is missing"),
            ("control 1 C size=4 caps=graphics", 'unknown caps "graphics"'),
            ("control 1 C size=0x100001 caps=compute", "limited to 1048576"),
            ("deny ioctl 1 C", 'unknown table "ioctl"'),
            ("deny uvm 1 C size=8 status=6", "outside the structure"),
            ("opaque 1 F size=0 caps=compute when=0&1==1", "needs flags=opaque"),
            (f"{CONTROL} size=4", "size= is given twice"),
            (f"{CONTROL} colour=red", 'unknown option "colour"'),
            (f"{CONTROL} handler=magic", 'unknown handler "magic"'),
            (f"{CONTROL} when=0", "OFFSET&MASK==VALUE"),
            (f"{CONTROL} when=0&1==2", "cover its value"),
            (f"{CONTROL} when=30&1==1", "outside the structure"),
            (f"{CONTROL} flags=array", "only an escape"),
            (f"{CONTROL} flags=mappable", "only a class"),
            (f"{CONTROL} flags=opaque when=0&1==1", "cannot have a condition"),
            (f"{CONTROL}\n{CONTROL} when=0&1==1", "line 3 already covers"),
            (f"{ESCAPE}\ndeny escape 1 E", "line 3 already covers")])

    def test_a_bad_field_is_refused(self):
        self.each_refused((f"{HEAD}{rule}\n{text}", 4, cause) for rule, text, cause in [
            ("deny control 1 C", "value v at=0 size=4", "must follow a rule that allows"),
            (CONTROL, "value at=0 size=4", "name of its member"),
            (CONTROL, "value v at=29 size=4", "outside the structure's 32 bytes"),
            (CONTROL, "value v at=0xffffffff size=2", "outside"),
            (CONTROL, "value v at=0 size=4 count=0x40000001 stride=4", "outside"),
            (CONTROL, "value v at=0 size=2 role=key", "at least 4 bytes"),
            (CONTROL, "value v at=0 size=0", "cannot be 0"),
            (CONTROL, "value v at=0 size=4 count=2", "stride= is less"),
            (CONTROL, "value v at=0 size=4 when=0&1==1", "cannot have a condition"),
            (CONTROL, "hide v at=0 size=4 when=32&1==1", "when= is outside"),
            (CONTROL, "client v at=0 size=8", "has 4 bytes"),
            (CONTROL, "client v at=0 size=4 link=30", "link= is outside"),
            (CONTROL, "fd v at=0 size=4 count=2 stride=4", "cannot be an array"),
            (CONTROL, "pid v at=4 size=4 count=4 stride=8 flags=out", "last element"),
            (CONTROL, "status v at=0 size=4", "only an escape or a UVM call"),
            (CONTROL, "force v at=0 size=4 mask=1 value=2", "covers its value"),
            (CONTROL, "buffer v at=28 size=1", "outside"),
            (CONTROL, "buffer v at=0 size=2 count=0x80001", "limited to 1048576"),
            (CONTROL, "buffer v at=0 size=4 count=513 flags=squared", "limited to 1048576"),
            (CONTROL, "pin v at=0 size=8 link=8", "only an escape"),
            (ESCAPE, "pin v at=0 size=8", "needs its limit"),
            (ESCAPE, "params v at=0 size=8 table=uvm", "table=control or table=class"),
            (f"{ESCAPE} flags=array", "client v at=0 size=4", "array escape")])

    def test_a_rule_whose_fields_do_not_add_up_is_refused(self):
        self.each_refused((f"{HEAD}{text}", 3, cause) for text, cause in [
            (f"{ESCAPE} handler=free", "needs a field with role=object"),
            (f"{ESCAPE} handler=free\nobject h at=0 size=4 role=object", "needs an owner"),
            (f"{ESCAPE} handler=free_object", "needs a field with role=object"),
            (f"{ESCAPE} handler=os_event", "needs a field with role=key"),
            (f"{ESCAPE} handler=free_os_event", "needs a field with role=key"),
            (f"{ESCAPE} handler=os_event\nvalue k at=0 size=4 role=key", "needs an owner"),
            (f"{ESCAPE} handler=free_os_event\nvalue k at=0 size=4 role=key", "needs an owner"),
            (f"{ESCAPE}\nparams p at=0 size=8 table=class", "role=key"),
            (f"{ESCAPE}\nparams p at=0 size=8 table=control\nvalue k at=8 size=4 role=key",
             "role=length"),
            (ESCAPE + "\nowner h at=0 size=4" * 2, "one owner"),
            (CONTROL + "\nvalue v at=0 size=4 role=key" * 2, "two fields have role=key"),
            (CONTROL + "\nbuffer b at=0 size=1" * 4 + "\ndeny uvm 1 U", "limited to 3 buffers"),
            (CONTROL + "\nfd f at=0 size=4" * 3, "limited to 2 descriptors"),
            (f"{CONTROL} flags=opaque\nhide h at=0 size=4", "cannot have fields")])

    def test_each_limit_is_named(self):
        self.refused(HEAD + "x" * 1025, "a.profile:3", "limited to 1024 characters")
        self.refused(HEAD + CONTROL + "\nhide h at=0 size=1" * 256, "a.profile:259", "255 fields")
        self.refused(HEAD + "".join(f"deny control {i} {'N' * 95}\n" for i in range(6000)),
                     "a.profile", "limited to 786432")
        self.refused(HEAD + "#" * (8 << 20), "a.profile", "File too large")

    def test_two_profiles_cannot_share_a_version(self):
        done = run(*compiler(), self.write("a", SAMPLE), self.write("b", SAMPLE), text=True)
        self.assertEqual((done.returncode, done.stdout, done.stderr),
                         (1, "", f"{self.dir}/b: version 1.2.3 is also in {self.dir}/a\n"))

    def test_bad_arguments_and_a_full_disk_fail(self):
        self.assertEqual(run(*compiler()).returncode, 2)
        self.assertEqual(run(*compiler(), "-b", PROFILE, PROFILE).returncode, 2)
        self.assertIn(b"Is a directory", run(*compiler(), self.dir).stderr)
        with open("/dev/full", "wb") as full:
            done = subprocess.run([*compiler(), PROFILE], stdout=full, stderr=subprocess.PIPE,
                                  check=False)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"standard output", done.stderr)

    def test_damaged_text_compiles_or_is_refused_with_its_place(self):
        rng = random.Random(1)
        outcomes = set()
        for _ in range(150):
            parts = re.split(r"([ =&,\n])", SAMPLE)
            parts[rng.randrange(len(parts))] = rng.choice([*parts, "", "0xffffffff", "\0"])
            path = self.write("a.profile", "".join(parts))
            done = run(*compiler(), "-b", path)
            outcomes.add(done.returncode)
            if done.returncode:
                self.assertRegex(done.stderr.decode(), rf"^{re.escape(str(path))}:\d+: .+\n$")
            else:
                for rule in decode(done.stdout)[1]:
                    self.assertTrue(all(f.offset + f.size <= rule.size for f in rule.fields))
        self.assertEqual(outcomes, {0, 1})
