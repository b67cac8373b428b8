import numpy as np
import pytest

A = [[1.5, -2, 3], [4, 500, 6.25]]
CLEAN = "1.5,-2,3\n4,500,6.25\n"
ABC = ["a", "b", "c"]

SPELLINGS = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "pipes": CLEAN.replace(",", " | "),
    "aligned": "  1.5   -2  3 \n\t4 \t500  6.25\n",
    "padded": " 1.5, -2 ,\t3\n4,\t500,\t6.25 \n",
    "decimal commas": "1,5;-2;3\n4;500;6,25\n",
    "decimal commas and tabs": "1,5\t-2\t3\n4\t500\t6,25\n",
    "decimal commas and spaces": "1,5 -2 3\n4 500 6,25\n",
    "decimal commas in quotes": '"1,5",-2,3\n4,500,"6,25"\n',
    "quotes": '"1.5","-2","3"\n"4"," 500 ","6.25"\n',
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "trailing delimiters": "1.5,-2,3,,\n4,500,6.25,\n,,,\n",
    "comments": "# made by x, on Monday\n\n1.5,-2,3 # first\n  \n% 7,8,9\n4,500,6.25\n// end",
    "comments after spaces": "1.5 -2 3 # first\n4 500 6.25\t#\n",
    "code fence": f"```csv\n{CLEAN}```\n",
    "title": f"Stiffness matrix\n{CLEAN}",
    "title with a comma": f"Stiffness, second run\n{CLEAN}",
    "padded title": f"Stiffness,,\n,,\n{CLEAN}",
    "title with numbers": "Results of run 3\n1.5 -2 3\n4 500 6.25\n",
    "title as wide as the rows": "My test matrix\n\n1.5 -2 3\n4 500 6.25\n",
    "export details": f"Exported,2024-05-01\nRows,2\n\n{CLEAN}",
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "fortran": " 0.15D+01 -0.2d1 3.\n +4.0E0 .5D3 625D-2\n",
    "minus sign": CLEAN.replace("-", "\N{MINUS SIGN}"),
    "dos end of file": CLEAN + "\x1a",
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spellings_of_a_bare_table(files, name):
    values, *names = files.read(SPELLINGS[name])
    assert (values.tolist(), names) == (A, [[], []])


NAMED = {
    "header": (f"a,b,c\n{CLEAN}", [], ABC),
    "title and header": (f"Run 3\n\na, b ,c\n{CLEAN}", [], ABC),
    "units": (f"a,b,c\nm,kg,s\n{CLEAN}", [], ABC),
    "groups": (f"left,,right\na,b,c\n{CLEAN}", [], ABC),
    "savetxt": (f"# a,b,c\n{CLEAN}", [], ABC),
    "to_csv": (",a,b,c\n0,1.5,-2,3\n1,4,500,6.25\n", ["0", "1"], ABC),
    "to_csv unnamed": (",0,1,2\n0,1.5,-2,3\n1,4,500,6.25\n", ["0", "1"], ["0", "1", "2"]),
    "to_csv twice": ("Unnamed: 0,a,b,c\n0,1.5,-2,3\n1,4,500,6.25\n", ["0", "1"], ABC),
    "to_string": (
        "     0    1     2\n0  1.5   -2     3\n1  4.0  500  6.25",
        ["0", "1"],
        list("012"),
    ),
    "write.csv": ('"","a","b","c"\n"1",1.5,-2,3\n"2",4,500,6.25\n', ["1", "2"], ABC),
    "write.csv2": ('"";"a";"b";"c"\n"1";1,5;-2;3\n"2";4;500;6,25\n', ["1", "2"], ABC),
    "write.table": ('"a" "b" "c"\n"1" 1.5 -2 3\n"2" 4 500 6.25\n', ["1", "2"], ABC),
    "quoted numbers as names": (f'"7","8","9"\n{CLEAN}', [], ["7", "8", "9"]),
    "printed by R": (
        "   [,1] [,2] [,3]\n[1,] 1.5 -2 3\n[2,] 4 500 6.25\n",
        ["[1,]", "[2,]"],
        ["[,1]", "[,2]", "[,3]"],
    ),
    "named index": ("who,a,b,c\nx,1.5,-2,3\nNA,4,500,6.25\n", ["x", "NA"], ABC),
    "short header": ("a\tb\tc\nRun 1\t1.5\t-2\t3\nRun 2\t4\t500\t6.25\n", ["Run 1", "Run 2"], ABC),
    "names like numbers": ("who,a,b,c\n3M,1.5,-2,3\nx,4,500,6.25\n", ["3M", "x"], ABC),
    "dates": ("2024-01-31,1.5,-2,3\n1/2/2024,4,500,6.25\n", ["2024-01-31", "1/2/2024"], []),
    "odd names": (
        f'"a,""1""","b\nx",\x1b[1mc\u202e\n{CLEAN}',
        [],
        ['a,"1"', "b x", "\ufffd[1mc\ufffd"],
    ),
    "code page": (b"\xe9,b,c\n" + CLEAN.encode(), [], ["\ufffd", "b", "c"]),
}


@pytest.mark.parametrize("name", NAMED)
def test_names(files, name):
    content, *expected = NAMED[name]
    values, *names = files.read(content)
    assert (values.tolist(), names) == (A, expected)


@pytest.mark.parametrize("name", ["in", "-"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_encodings(files, encoding, mark, name):
    table = files.read(f"{mark}é,b,重😀\r\n{CLEAN}".encode(encoding), name=name)
    assert (table.values.tolist(), table.column_names) == (A, ["é", "b", "重😀"])


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("7", [[7]]),
        ("0,1\n1,0\n", [[0, 1], [1, 0]]),
        ("0,1,2\n3,4,5\n6,7,8\n", [[0, 1, 2], [3, 4, 5], [6, 7, 8]]),
        ("1,2,3\n2,4,6\n3,6,9\n", [[1, 2, 3], [2, 4, 6], [3, 6, 9]]),
        ("1,5\n2,5\n", [[1, 5], [2, 5]]),
        ("b\n1\n2.5\n", [[1], [2.5]]),
        ("Right-hand side\n1\n2\n", [[1], [2]]),
        ("Two words\n1.5 2 3\n4 5 6\n", [[1.5, 2, 3], [4, 5, 6]]),
        ('"a","b",""\n1,2,3\n4,5,6\n', [[1, 2, 3], [4, 5, 6]]),
        ("1,234;2\n", [[1.234, 2]]),
        ("a,b\nTrue,FALSE\n", [[1, 0]]),
        ("1,2\n(3-4j),5i\n6,7+0.5i\n", [[1, 2], [3 - 4j, 5j], [6, 7 + 0.5j]]),
        ("18014398509481984,-36893488147419103232", [[2**54, -(2**65)]]),
        ("\ufeff1,2".encode("utf-32-le"), [[1, 2]]),
        ("\ufeff1,2".encode("utf-32-be"), [[1, 2]]),
    ],
)
def test_plain_cases(files, content, expected):
    assert files.read(content).values.tolist() == expected


@pytest.mark.parametrize(
    ("content", "line", "readings"),
    [
        (
            "0,1\n5,6\n7,8\n",
            1,
            {"--header yes": [[5, 6], [7, 8]], "--header no": [[0, 1], [5, 6], [7, 8]]},
        ),
        ("2020,2021,2022\n1,2,3\n", 1, {"--header yes": [[1, 2, 3]]}),
        (
            "site,1,2,3\nx,7,8,9\n",
            1,
            {"--header yes": [[7, 8, 9]], "--header no": [[1, 2, 3], [7, 8, 9]]},
        ),
        (",5,7\n1,2,3\n", 1, {"--header yes": [[2, 3]]}),
        ("x,10,20\n1,2,3\n", 1, {"--header yes": [[1, 2, 3]], "--index yes": [[10, 20], [2, 3]]}),
        ("1st,2nd\n1,2\n", 1, {"--header yes": [[1, 2]]}),
        ("id,a\n7,1\n9,2\n", 1, {"--index yes": [[1], [2]], "--index no": [[7, 1], [9, 2]]}),
        ("0,1,0,0\n1,0,1,0\n2,0,0,1\n", 1, {"--index yes": np.eye(3).tolist()}),
        (
            "a b\n1 2 3\n2 4 5\n",
            1,
            {"--index yes": [[2, 3], [4, 5]], "--index no": [[1, 2, 3], [2, 4, 5]]},
        ),
        ("1 kg,2\n3 kg,4\n", 1, {"--index yes": [[2], [4]]}),
        ("n,a\nx,1\n%fat,2\n", 3, {"--index yes": [[1], [2]]}),
        ("x,1\ny,2\nTotal,3\n", 3, {"--index yes": [[1], [2], [3]]}),
        (
            "x\n1,5\n2,25\n",
            1,
            {"--decimal comma": [[1.5], [2.25]], "--delimiter comma": [[1, 5], [2, 25]]},
        ),
        ("1\t2\n1,234\t5\n", 2, {"--decimal comma": [[1, 2], [1.234, 5]]}),
        ("1.234;5\n", 1, {"--decimal point": [[1.234, 5]]}),
        ("1\t\t2\n3\t\t4\n", 1, {"--delimiter space": [[1, 2], [3, 4]]}),
        ("2 3\n1 2 3\n4 5 6\n", 1, {"--skip 1": [[1, 2, 3], [4, 5, 6]]}),
        ("One, two, three\n1,2\n", 1, {"--skip 1": [[1, 2]]}),
        ("1,9007199254740993\n", 1, {"--integers round": [[1, 2**53]]}),
    ],
)
def test_an_ambiguous_table_names_the_flag_that_settles_it(files, content, line, readings):
    message = files.refusal(content)
    assert message.startswith(f"in:{line}: ")
    for flags, expected in readings.items():
        assert flags in message
        assert files.read(content, flags).values.tolist() == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1,2,3\n4,5\n7,8,9\n", ":2: this row has 2 fields, but the others have 3"),
        ("1 2\n\n3 4 5\n6 7\n", ":3: this row has 3 fields"),
        (
            "1,2,3\r\n4,5",
            ":2: this row has 2 fields, but the others have 3; the file may be truncated",
        ),
        ("n,a,b,c\nx,1\ny,1,2,3\n", ":2: this row has 2 fields"),
        ("about 3 2 1\n4 5 6\n7 8 9\n", ':1: column 1 is "about"'),
        ("a,b,c\n1,2,\n3,4,\n", ":1: this header has 3 names, but the rows have 2"),
        ("x,n/a\ny,2\n", ':1: column 2 is "n/a"'),
        ("n,a\nx,1 m\ny,2\n", ':2: column 2 ("a") is "1 m"'),
        ("n,a\nx,low\ny,2\n", ':2: column 2 ("a") is "low"'),
        (",a,b\nx,,\ny,1,2\n", ':2: column 2 ("a") is empty'),
        ("a,b,c\n-,-,kg\n1,2,3\n", "this line has no numbers: delete it"),
        ("a,b\nabout 1,2\n3,4\n", "which is not a number; if this column holds row names"),
        ("1,,3\n4,5,6\n", ":1: column 2 is empty"),
        ("1,2,\n4,5,6\n", ":1: column 3 is empty"),
        ("1\t2\t3\n\t5\t6\n", ":2: column 1 is empty"),
        ('1\n""\n3\n', ":2: column 1 is empty"),
        ('a,"b\nb"\n1,NaN\n', ':3: column 2 ("b b") is "NaN"; every entry must be finite'),
        ("nan,nan\n1,2\n", ':1: column 1 is "nan"'),
        ("-Inf\n1\n", ':1: column 1 is "-Inf"'),
        ("NA,1\n2,3\n", ':1: column 1 is "NA", a missing value'),
        ("1,2\n#N/A,3\n", ':2: column 1 is "#N/A", a missing value'),
        ("1 #DIV/0!\n2 3\n", ':1: column 2 is "#DIV/0!"'),
        ("1,1e999\n", ':1: "1e999" is too large'),
        ("1,1e-999\n", ':1: "1e-999" is too small'),
        ("a,b\n1,5 %\n", ':2: column 2 ("b") is "5 %", which is not a number'),
        ("a,b\n1 m,5 s\n2 m,6 s\n", ':2: column 1 ("a") is "1 m"'),
        ("a,b\n1,x\n2,y\n", ':2: column 2 ("b") is "x"'),
        ("1,(2)\n3,4\n", "minus sign"),
        ("1,0x10\n3,4\n", '"0x10"'),
        ('1,2\n3,"1,234.5"\n', "thousands separators"),
        ("1,5;6.000\n", "thousands separators"),
        ('1,2\n3,"4\n', ':2: column 2 is ""4"'),
        ("1,2\n3,\x1b[2J\n", '"\ufffd[2J"'),
        ("a,b\n", ":1: there is no row of numbers"),
        ("# nothing\n\n", "no rows"),
        ("", "the file is empty"),
        ("1\n2\n3".encode("utf-16")[:-1], ":3: the UTF-16LE text is damaged or truncated"),
    ],
)
def test_faults_give_file_line_and_cause(files, content, expected):
    message = files.refusal(content)
    assert message.startswith("in:")
    assert expected in message


def test_a_fault_far_down_a_stream(files):
    message = files.refusal("1,2\n" * 99_999 + "1,x\n", name="-")
    assert message.startswith('standard input:100000: column 2 is "x"')


@pytest.mark.parametrize("shape", [(1, 40_000), (40_000, 1), (131, 67)])
@pytest.mark.parametrize("kind", [float, complex])
def test_savetxt(files, shape, kind):
    values = np.random.default_rng(1).normal(size=shape).astype(kind)
    values *= 1 + 2j if kind is complex else 1
    np.savetxt(files.folder / "saved", values)
    assert np.array_equal(files.read((files.folder / "saved").read_bytes()).values, values)


@pytest.mark.parametrize("flags", ["--header 1", "--delimiter x", "--skip -1", "--integers no"])
def test_bad_flags(files, flags):
    assert files.refusal(CLEAN, flags).startswith(f"{flags.split()[0]} takes ")
