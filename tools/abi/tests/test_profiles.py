# SPDX-License-Identifier: GPL-2.0
"""The committed profiles of drivers whose source is not packaged, against what is known of them."""

import functools
import re

from overlay import read_overlay
from review import ASSUMED, read_facts
from support import OVERLAY, REVIEWED, TOP, Case, check, compiler, decode

BRANCHES = (535, 550, 570, 580, 590, 595)
ESCAPE, UVM, CONTROL, CLASS = range(4)
BUFFER, NULL, HIDE, FORCE = 7, 10, 11, 14
DENIED, UNMETERED = 0x1, 0x40


@functools.cache
def profiles():
    """The rules for each version."""
    decoded = [decode(check(*compiler(), "-b", path)) for path in TOP.glob("common/abi/*.profile")]
    return {version: rules for versions, rules in decoded for version in versions}


def each(table, number, since=0):
    """The branch and the call's first rule, or None if it is not allowed, for each version."""
    for version, rules in profiles().items():
        if int(version[:3]) >= since:
            yield int(version[:3]), next((r for r in rules if (r.table, r.number) == (table, number)
                                          and not r.flags & DENIED), None)


def cleared(rule, offset):
    """The bits of a word that the driver always sees as 0."""
    return sum({field.mask & ~field.value for field in rule.fields
                if (field.type, field.offset, field.when[1]) == (FORCE, offset, 0)})


class Profiles(Case):
    def test_every_branch_has_a_profile(self):
        self.assertEqual({int(version[:3]) for version in profiles()}, set(BRANCHES))
        self.assertIn("580.95.05", profiles())

    def test_the_manual_lists_exactly_the_versions_that_have_one(self):
        manual = (TOP / "Documentation/drivers.md").read_text()
        rows = re.findall(r"(?m)^\| 5\d\d \|([^|]*)", manual)
        self.assertEqual(set(re.findall(r"5\d\d\.[\d.]+", " ".join(rows))), set(profiles()))

    def test_sizes_follow_the_branches(self):
        for call, sizes in {
                (CLASS, 0x3E): (120, 128, 128, 128, 128, 128),
                (CLASS, 0xC56F): (360, 360, 368, 368, 368, 368),
                (CLASS, 0x90F1): (48, 48, 48, 56, 56, 56),
                (CLASS, 0x503B): (72, 72, 72, 72, 88, 88),
                (UVM, 33): (1200, 9264, 9264, 9264, 9264, 9264),
                (UVM, 34): (24, 24, 24, 24, 16, 16),
                (CONTROL, 0x214): (256, 256, 256, 384, 384, 384),
                (CONTROL, 0x800292): (644, 700, 404, 804, 804, 804),
                (CONTROL, 0x20800110): (132, 132, 132, 132, 132, 68)}.items():
            self.assertEqual({(branch, rule.size) for branch, rule in each(*call)},
                             set(zip(BRANCHES, sizes, strict=True)), call)

    def test_channels_compute_and_copies_are_allowed_from_turing_to_blackwell(self):
        for since, classes in [(535, (0xC46F, 0xC56F, 0xC86F, 0xC5C0, 0xC6C0, 0xC7C0, 0xC9C0,
                                      0xCBC0, 0xC5B5, 0xC6B5, 0xC7B5, 0xC8B5, 0xC461, 0xC661)),
                               (570, (0xC96F, 0xCA6F, 0xCDC0, 0xCEC0, 0xC9B5, 0xCAB5, 0xC761))]:
            for number in classes:
                self.assertEqual([b for b, rule in each(CLASS, number, since) if not rule], [],
                                 hex(number))

    def test_no_channel_is_privileged(self):
        for number in (0xC46F, 0xC56F, 0xC86F, 0xC96F, 0xCA6F):
            for _, rule in each(CLASS, number, 570):
                self.assertTrue(cleared(rule, 20) & 1 << 5)
                self.assertIn((HIDE, 360), [(f.type, f.offset) for f in rule.fields])

    def test_memory_stays_where_a_quota_sees_it(self):
        attr2 = 28
        for branch, rule in each(CLASS, 0x40, 550):
            bits = 1 << 31 | (branch >= 570) << 10 | (branch >= 580) * 3 << 29
            self.assertEqual(cleared(rule, attr2), bits)
            self.assertEqual((NULL, attr2) in [(f.type, f.offset) for f in rule.fields],
                             branch >= 570)
        for _, rule in each(CLASS, 0x3E, 550):
            self.assertTrue(cleared(rule, attr2) & 1 << 7)

    def test_an_address_space_is_never_bound_to_the_worker(self):
        for _, rule in each(CLASS, 0x90F1, 580):
            self.assertTrue(cleared(rule, 4) & 1 << 14)
        for _, rule in each(UVM, 0x30000001):
            self.assertEqual([f.value for f in rule.fields if f.type == FORCE], [3])

    def test_other_users_figures_stay_out_of_sight(self):
        self.assertEqual({(branch, rule and rule.flags & UNMETERED)
                          for branch, rule in each(CLASS, 0xDE)},
                         set(zip(BRANCHES, (0, *[UNMETERED] * 3, None, None), strict=True)))
        # Without a rule of its own, this one would pass as a firmware control.
        for rules in profiles().values():
            self.assertEqual([r.flags for r in rules if r.number == 0x2080A083], [DENIED])

    def test_both_lists_of_peers_are_copied(self):
        for _, rule in each(CONTROL, 0x127, 550):
            self.assertEqual([f.offset for f in rule.fields if f.type == BUFFER], [160, 168])

    def test_each_call_in_the_overlay_has_been_found_in_some_driver(self):
        found = {subject for subject, _ in read_facts(REVIEWED)}
        self.assertEqual([name for line in read_overlay(OVERLAY) for name in line.names
                          if line.kind in ("escape", "uvm", "control", "class") and
                          name not in found], [])

    def test_the_generator_checks_the_numbers_that_the_modules_use(self):
        ours = dict(re.findall(r"#define (\w+)\s+(0x\w+)", (TOP / "common/nvidia.h").read_text()))
        both = ours.keys() & ASSUMED.keys()
        self.assertLessEqual({name for name in ours if name.startswith("NV_ESC_")}, both)
        self.assertEqual({name: int(ours[name], 16) for name in both},
                         {name: ASSUMED[name] for name in both})
