"""The installed package: its manual, its stubs, and its results. tests/python/run starts this."""

import ast
import doctest
import inspect
import itertools
import multiprocessing
import pickle
import random
import unittest
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd

import tdcert

# Over 256 breakpoints, and further from sorted than its norm.
TOO_LONG = [start + step for start in range(0, 500, 5) for step in (4, 3, 2, 1, 5)]


def after(sorting):
    items = list(sorting.order)
    for i, j, k in sorting.moves:
        items[i - 1 : k - 1] = items[j - 1 : k - 1] + items[i - 1 : j - 1]
    return items


def texts(svg):
    return [text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")]


class Manual(unittest.TestCase):
    def test_the_examples_of_the_manual_and_the_docstring_hold(self):
        with self.assertLogs("tdcert"):
            manual = doctest.testfile("python.md", encoding="utf-8")
        for result in (manual, doctest.testmod(tdcert)):
            self.assertEqual(result.failed, 0)
            self.assertGreater(result.attempted, 0)

    def test_every_name_is_documented_and_the_stub_has_the_native_signatures(self):
        for name in tdcert.__all__:
            self.assertTrue(getattr(tdcert, name).__doc__, name)
        folder = Path(tdcert.__file__).parent
        self.assertTrue((folder / "py.typed").is_file())
        stub = ast.parse((folder / "_native.pyi").read_text()).body
        stated = {
            node.name: [argument.arg for argument in node.args.args]
            for node in stub
            if isinstance(node, ast.FunctionDef)
        }
        functions = inspect.getmembers(tdcert._native, inspect.isbuiltin)
        found = {name: list(inspect.signature(one).parameters) for name, one in functions}
        self.assertEqual(stated, found)


class Distances(unittest.TestCase):
    def test_all_permutations_of_six_have_the_published_distances(self):
        # Eriksson et al. (2001), "Sorting a bridge hand".
        found = Counter(tdcert.distances(itertools.permutations(range(6))))
        self.assertEqual(found, {0: 1, 1: 35, 2: 259, 3: 380, 4: 45})

    def test_moves_reach_the_target_and_agree_with_the_batch(self):
        shuffler = random.Random(1)
        for size, circular in itertools.product((1, 9, 40), (False, True)):
            genes = [f"g{number}" for number in range(size)]
            rows = [shuffler.sample(genes, size) for _ in range(5)]
            sortings = [tdcert.sort(row, genes, circular=circular) for row in rows]
            for sorting in sortings:
                start = genes.index(sorting.order[0]) if circular else 0
                self.assertEqual(after(sorting), genes[start:] + genes[:start])
                self.assertEqual(after(sorting), sorting.to)
            expected = [sorting.distance for sorting in sortings]
            self.assertEqual(tdcert.distances(rows, genes, circular=circular), expected)
            table = tdcert.matrix([genes, *rows], circular=circular, threads=3)
            self.assertEqual(table.distances[0], [0, *expected])

    def test_each_form_of_an_order_is_read(self):
        values = np.array([4, 3, 2, 1, 5])
        for order in [
            *(values.astype(kind) for kind in ("u1", ">i4", "u8", "f4", "f8", "O", "U1")),
            *(values - 1, list(values), np.repeat(values, 2)[::2], pd.Series(values)),
            *((3, 2, 1, 0, 4), iter(values), "43215", "(0 4 3 2 1 5)", [4.0, 3, "2", 1, 5]),
        ]:
            self.assertEqual(tdcert.sort(order).order, [4, 3, 2, 1, 5], order)

    def test_each_form_of_rows_is_read(self):
        rows = [[3, 2, 1], [2, 3, 1], [1, 2, 3]]
        for form in [
            *(np.array(rows), np.asfortranarray(rows), np.array(rows) - 1.0, iter(rows)),
            *(pd.DataFrame(rows), pd.Series(rows), dict(zip("abc", rows)), ["321", "21", "1"]),
        ]:
            self.assertEqual(tdcert.distances(form), [2, 1, 0], form)
        self.assertEqual(tdcert.distances([]), [])
        self.assertEqual(tdcert.matrix(pd.DataFrame(rows, index=[*"abc"])).names, [*"abc"])
        self.assertEqual(tdcert.matrix(rows).names, ["1", "2", "3"])

    def test_rows_keep_their_order_across_batches(self):
        expected = random.Random(2).choices((0, 1, 2), k=70_000)
        rows = np.array([[1, 2, 3], [2, 1, 3], [3, 2, 1]])[expected]
        self.assertTrue(tdcert.distances(rows, threads=4) == expected)

    def test_a_distance_that_is_not_proved_is_not_given(self):
        with self.assertRaisesRegex(tdcert.InexactError, "from 200 to ") as caught:
            tdcert.distance(TOO_LONG, time_limit=0)
        sorting = pickle.loads(pickle.dumps(caught.exception)).sorting
        self.assertEqual((sorting.optimal, sorting.distance, sorting.svg()), (False, None, None))
        self.assertEqual(after(sorting), sorted(TOO_LONG))
        rows = [TOO_LONG, sorted(TOO_LONG)]
        with self.assertWarnsRegex(RuntimeWarning, "1 of 2 distances"):
            self.assertEqual(tdcert.distances(rows, time_limit=0), [None, 0])
        self.assertEqual(tdcert.bounds(rows, time_limit=0), [(200, sorting.upper_bound), (0, 0)])
        with self.assertWarnsRegex(RuntimeWarning, "1 of 1 distances"):
            table = tdcert.matrix(rows, time_limit=0)
        self.assertEqual((table.distances[0], table.lower_bounds[0]), ([0, None], [0, 200]))

    def test_a_sorting_shows_its_labels_as_text(self):
        picture = tdcert.sort(["<b>", "a&\0z"], to=["a&\0z", "<b>"])._repr_svg_()
        shown = ["distance 1", "(1, 2, 3)", "<b>", "a& z", "a& z", "<b>"]
        self.assertEqual(texts(picture)[1:], shown)
        self.assertIsNone(tdcert.Sorting([2, 1], None, [(1, 2, 9)], 1).svg())

    @unittest.skipUnless("fork" in multiprocessing.get_all_start_methods(), "needs fork")
    def test_a_forked_process_has_threads_of_its_own(self):
        self.assertEqual(tdcert.distances(["321"]), [2])
        with multiprocessing.get_context("fork").Pool(1) as pool:
            self.assertEqual(pool.apply_async(tdcert.distances, [["321"]]).get(60), [2])


class BadInput(unittest.TestCase):
    def test_a_faulty_order_has_the_readers_message(self):
        for order, message in [
            ([1, 3, 3], "the value 3 is repeated, and 2 is missing"),
            ([], "1 to 10000 items, not 0"),
            (itertools.count(1), "1 to 10000 items"),
            ([1, 2**70], "is too large"),
            ([2, 1.5], '"1.5" is not written as a whole number'),
            (np.array([2, 1, np.nan]), "missing value"),
            (np.ma.masked_equal([2, 1, 3], 3), "missing value"),
            ([True, False], '"True" is not a number'),
            ([1, -2], "changes strand"),
            (np.eye(2), "not list"),
            ({1, 2}, "not set"),
            (None, "not NoneType"),
            ("\ud800", "surrogates"),
        ]:
            with self.assertRaisesRegex(ValueError, message):
                tdcert.distance(order)

    def test_other_faults_are_named(self):
        for call, message in [
            (lambda: tdcert.distance("21", to="1 1"), "to: the value 1 is repeated"),
            (lambda: tdcert.distances([["a", "b"]]), "labels need a target"),
            (lambda: tdcert.distance("a b", to="a c"), "unequal gene content"),
            (lambda: tdcert.distance("21", time_limit=float("nan")), "time_limit"),
            (lambda: tdcert.distances([[2, 1], [1, 0]]), "row 1: .* 0 is not in 1 to 2"),
            (lambda: tdcert.distances([2, 1]), "row 0: .* not int"),
            (lambda: tdcert.distances("orders.txt"), "tdcert.read"),
            (lambda: tdcert.distances(["21"], threads=0), "1 to 1024 threads"),
            (lambda: tdcert.matrix(["a b", "a c"]), "row 1: unequal gene content"),
            (lambda: tdcert.describe(range(256)), "1 to 255 items"),
            (lambda: tdcert.classes("5o,2o"), "`2o`"),
            (lambda: tdcert.count([1001]), "limit is 1000"),
            (lambda: tdcert.prove(0, "none"), "n must be from 1"),
            (lambda: tdcert.prove(-1, "none"), "n must be from 1"),
        ]:
            with self.assertRaisesRegex(ValueError, message):
                call()


class Files(unittest.TestCase):
    def test_a_table_of_pandas_is_read_and_its_shape_is_logged(self):
        pd.DataFrame([[2, 0, 1], [1, 0, 2]], index=["x", "y"]).to_csv("table.csv")
        with self.assertLogs("tdcert") as log:
            orders = tdcert.read(Path("table.csv"))
        self.assertEqual(orders, [tdcert.Order([3, 1, 2], "x"), tdcert.Order([2, 1, 3], "y")])
        self.assertIn("zero-based", "".join(log.output))
        self.assertEqual(tdcert.matrix(orders).names, ["x", "y"])

    def test_marks_and_options_count(self):
        Path("marks.txt").write_text(">a\n1 2 3 $\n>b\n2 3 1 )\n")
        Path("cycles.txt").write_text("(1,3)(2)\n")
        with self.assertLogs("tdcert"):
            line, circle = tdcert.read("marks.txt")
            self.assertEqual(tdcert.read("cycles.txt", notation="cycles")[0].items, [3, 2, 1])
        with self.assertRaisesRegex(ValueError, "is circular, but the target is linear"):
            tdcert.distance(circle, line)
        self.assertEqual(tdcert.distance(circle, line, circular=True), 0)

    def test_a_faulty_or_missing_file_is_named(self):
        Path("faulty.txt").write_text("2 1 3\n1 3 3\n")
        with self.assertRaisesRegex(ValueError, "faulty.txt, line 2: the value 3 is repeated"):
            tdcert.read("faulty.txt")
        for call in (tdcert.read, tdcert.verify, lambda path: tdcert.prove(3, path)):
            with self.assertRaisesRegex(FileNotFoundError, "none/file"):
                call("none/file")


class Bracelets(unittest.TestCase):
    def test_classes_count_and_describe_agree(self):
        permutations = 0
        for word, permutation in tdcert.classes([5, 3]):
            found = tdcert.describe(permutation)
            self.assertEqual((found.bracelet, found.partition), (word, [5, 3]))
            permutations += found.class_size
        self.assertEqual(tdcert.count("5,3"), tdcert.Count("5,3", permutations))
        self.assertEqual(len(list(tdcert.classes("5o,3u,3u"))), 479)

    def test_huge_types_answer_at_once(self):
        self.assertEqual(tdcert.count([25]).doignon_labarre, 47726800133326110720000)
        counted = tdcert.count("23o", formulas=True)
        self.assertEqual((counted.raw_words, counted.classes), (25852016738884976639977, None))
        self.assertEqual(len(next(tdcert.classes("13o,11o")).permutation), 23)


class Certificates(unittest.TestCase):
    def test_a_verdict_is_given_only_for_what_the_file_proves(self):
        path = Path("td7.tdcert")
        verdict = tdcert.prove(7, path, threads=1)
        self.assertEqual(verdict.claim, "TD(7) = 4")
        self.assertEqual(tdcert.verify(path, root=verdict.root), verdict)
        for options in ({"claim": "TD(7) = 3"}, {"root": "0" * 64}):
            with self.assertRaises(tdcert.RefusedError):
                tdcert.verify(path, **options)
        path.write_bytes(path.read_bytes()[:-1])
        with self.assertRaisesRegex(tdcert.RefusedError, "byte"):
            tdcert.verify(path)

    def test_a_false_bound_has_a_counterexample_and_no_file(self):
        self.assertEqual(tdcert.prove(6, "true.tdcert", at_most=5).claim, "TD(6) <= 5")
        with self.assertRaisesRegex(tdcert.RefusedError, "needs more moves"):
            tdcert.prove(6, "false.tdcert", at_most=3)
        self.assertEqual(list(Path().glob("false*")), [])
