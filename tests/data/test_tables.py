"""Text and spreadsheet files, as devices write them and as people save them."""

import json
import random
import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest

from ecgwave import read

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture
def plain(x):
    return ["time (s),I (mV),II (mV)", *(f"{k / 360:.4f},{a},{b}" for k, (a, b) in enumerate(x))]


def european(line):
    return line.replace(",", ";").replace(".", ",")


SAVED_AS = {
    "clean": lambda rows: rows,
    "tabs": lambda rows: [r.replace(",", "\t") for r in rows],
    "semicolons": lambda rows: [european(r) for r in rows],
    "spaces": lambda rows: [r.replace(",", "   ") for r in rows],
    "padded": lambda rows: [r.replace(",", " , ") for r in rows],
    "quoted commas": lambda rows: ['"' + european(r).replace(";", '","') + '"' for r in rows],
    "titles": lambda rows: ["Study 7; run 2, café", "Age,54", "2024", "", *rows],
    "blank rows": lambda rows: [*rows[:9], "", ",,", *rows[9:], "", ",,"],
    "trailing commas": lambda rows: [r + ",," for r in rows],
    "minus signs": lambda rows: [r.replace("-", "−") for r in rows],
    "index": lambda rows: [f"{k - 1 if k else ''},{r}" for k, r in enumerate(rows)],
    "notes": lambda rows: [
        r + ("," if k else ",note") + "cough" * (k == 7) for k, r in enumerate(rows)
    ],
    "units row": lambda rows: ["time,I,II", "s,mV,mV", *rows[1:]],
    "total": lambda rows: [*rows, "Total,17.5,8.1"],
    "first stamp missing": lambda rows: [rows[0], rows[1].removeprefix("0.0000"), *rows[2:]],
    "underscores": lambda rows: ["time_s,I_mV,II_mV", *rows[1:]],
}


@pytest.mark.parametrize("change", SAVED_AS.values(), ids=SAVED_AS)
def test_any_way_of_saving_gives_the_same_recording(change, plain, save, x):
    recording = read(save(change(plain)))
    np.testing.assert_array_equal(recording.signal, x)
    assert (recording.fs, recording.leads) == (360, ("I", "II"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_encodings(encoding, newline, plain, save, x):
    plain[0] = plain[0].replace("mV", "µV")
    np.testing.assert_allclose(read(save(plain, encoding, newline)).signal, x / 1000)


def test_a_complete_file_gives_no_warning(plain, save):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert read(save(plain)).duration == 5


def test_blank_cells_and_missing_rows_are_gaps(plain, save, x):
    plain[1], plain[5] = "0,,", plain[5].rpartition(",")[0] + ","
    del plain[101:131]
    x[0], x[4, 1], x[100:130] = np.nan, np.nan, np.nan
    np.testing.assert_array_equal(read(save(plain)).signal, x)


@pytest.mark.parametrize("columns", [1, 2])
def test_gaps_as_pandas_writes_them_without_a_time_column(columns, x, tmp_path):
    x[50:60] = np.nan
    pd.DataFrame(x[:, :columns], columns=["I", "II"][:columns]).to_csv(
        tmp_path / "a.csv", index=False
    )
    np.testing.assert_array_equal(read(tmp_path / "a.csv", 360).signal, x[:, :columns])


@pytest.mark.parametrize("mark", ".,")
def test_one_bare_column(mark, x, save):
    path = save([str(value).replace(".", mark) for value in x[:, 0]])
    with pytest.raises(ValueError, match=r"sampling rate.*fs="):
        read(path)
    with pytest.warns(UserWarning, match="no unit"):
        np.testing.assert_array_equal(read(path, 360).signal, x[:, :1])


def test_empty_time_and_ecg_columns_get_a_clear_error(save):
    with pytest.raises(ValueError, match="holds no samples"):
        read(save(["time (s),ecg (mV),hr", *[",,60"] * 4]), 360)


def test_a_comma_in_a_title_does_not_split_decimal_commas(x, save):
    path = save(["Lead II, at rest", *(str(value).replace(".", ",") for value in x[:, 0])])
    np.testing.assert_array_equal(read(path, 360).signal, x[:, :1])


def test_each_ambiguity_names_the_option_that_settles_it(x, save, rng):
    noise = rng.standard_normal(x.shape).round(3)
    microvolts = np.round(x * 1000)
    cases = [
        (["ecg", *map(str, microvolts[:, 0])], "unit=", {"unit": "uV"}),
        (["a,b", *(f"{a},{b}" for a, b in noise)], "leads=", {"leads": "a"}),
        (
            ["ecg (uV)", *(f'"{v + 1000:,.0f}"' for v in abs(microvolts[:, 0]) - 5)],
            "decimal=",
            {"decimal": "."},
        ),
        (
            [f"{a:.0f},{b:.0f}" for a, b in 500 + 100 * x],
            "decimal=",
            {"decimal": ".", "gain": 200},
        ),
    ]
    for lines, option, answer in cases:
        with pytest.raises(ValueError, match=option):
            read(save(lines), 360)
        assert len(read(save(lines), 360, **answer).signal) == 1800


def test_an_option_overrules_the_file_with_a_note(plain, save, x):
    with pytest.warns(UserWarning, match="360 Hz, but fs=250 was used"):
        assert read(save(plain), 250).fs == 250
    with pytest.warns(UserWarning, match="states mV, but unit=uV was used"):
        np.testing.assert_allclose(read(save(plain), unit="uV").signal, x / 1000)
    with pytest.raises(ValueError, match="holds no raw counts"):
        read(save(plain), gain=200)


@pytest.mark.parametrize(
    ("row", "cause"), [("1.5,oops,0", "line 541: 'oops'"), ("1.5,0,0,7", "line 541 has 4")]
)
def test_a_bad_row_is_named(row, cause, plain, save):
    plain[540] = row
    with pytest.raises(ValueError, match=cause):
        read(save(plain))


@pytest.mark.parametrize("cell", ["#DIV/0!", "0.2 mV"])
def test_a_damaged_first_row_is_not_taken_for_a_header(cell, x, save):
    with pytest.raises(ValueError, match="line 2"):
        read(save(["ecg (mV)", cell, *map(str, x[:, 0])]), 360)


@pytest.mark.parametrize("index", [False, True])
def test_the_column_numbers_of_pandas_are_no_sample(index, x, tmp_path):
    pd.DataFrame(x).to_csv(tmp_path / "a.csv", index=index)
    np.testing.assert_array_equal(read(tmp_path / "a.csv", 360).signal, x)


@pytest.mark.parametrize("fs", [128, 360, 720, 1000, 2000])
def test_physiobank_times_are_rounded_but_the_rate_is_not(fs, x, save):
    rows = [f"'0:{k / fs:06.3f}',{a},{'-' if k == 3 else b}" for k, (a, b) in enumerate(x)]
    recording = read(save(["'Elapsed time','MLII','V5'", "'hh:mm:ss.mmm','mV','mV'", *rows]))
    x[3, 1] = np.nan
    np.testing.assert_array_equal(recording.signal, x)
    assert (recording.fs, recording.leads) == (fs, ("MLII", "V5"))


def test_physiobank_raw_integers_need_a_rate_and_a_gain(save):
    path = save(["'sample #','MLII'", *(f"{k},{1000 + k % 9}" for k in range(99))])
    with pytest.raises(ValueError, match="fs="):
        read(path)
    with pytest.raises(ValueError, match=r"raw counts.*gain="):
        read(path, 360)
    assert read(path, 360, gain=200).signal[0, 0] == 5


def test_clock_times_across_midnight(x, save):
    stamps = pd.Timestamp("2024-05-01 23:59:58") + pd.to_timedelta(4 * np.arange(len(x)), "ms")
    rows = [
        f"{t.isoformat(timespec='milliseconds')},{v}" for t, v in zip(stamps, x[:, 0], strict=True)
    ]
    assert read(save(["timestamp,ecg (mV)", *rows])).fs == 250


@pytest.mark.parametrize(
    ("head", "mark", "fs", "lead"),
    [
        (["Sample Rate,512.844 hertz", "", "", "Lead,Lead I", "Unit,µV"], ".", 512.844, "Lead I"),
        (
            ["Messrate,511,562\u00a0Hertz", "", "Ableitung,Ableitung I", "Einheit,µV"],
            ",",
            511.562,
            "Ableitung I",
        ),
        (['Messrate,"511,562 Hertz"', "Einheit,µV"], ",", 511.562, "ECG"),
    ],
)
@pytest.mark.parametrize("separator", ",;\t")
def test_apple_watch(head, mark, fs, lead, separator, x, save):
    samples = [f"{1000 * v + 0.125:.3f}".replace(".", mark) for v in x[:, 0]]
    lines = ["Name,Erika Muster", "Geburtsdatum,01.02.1960", "Version,1.90", *head, "", *samples]
    recording = read(save([line.replace(",", separator) for line in lines]))
    np.testing.assert_allclose(recording.signal[:, 0], x[:, 0] + 0.000125)
    assert (recording.fs, recording.leads) == (fs, (lead,))


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("step", [4, 4.0])
def test_a_table_under_a_rate_is_no_apple_watch_export(separator, step, counts, save):
    rows = [f"{step * k},{2500 + 5 * v}" for k, v in enumerate(counts[:, 0])]
    lines = ["Sample rate,250 Hz", "time,ECG", "ms,uV", *rows]
    recording = read(save([line.replace(",", separator) for line in lines]))
    np.testing.assert_allclose(recording.signal, 2.5 + counts[:, :1] / 200)


def test_a_title_is_not_taken_for_a_lead_name(x, save):
    assert read(save(["Patient: Erika Muster", *map(str, x[:, 0])]), 360).leads == ("lead 1",)


@pytest.mark.parametrize("trouble", ["none", "repeat", "back", "reset", "gap", "packets"])
def test_polar(trouble, x, save):
    ticks, expected = np.arange(len(x)), x[:, 0].copy()
    keep = np.ones(len(x), bool)
    match trouble:
        case "repeat":
            ticks[100] = ticks[99]
        case "back":
            ticks[100:110] -= 40
        case "reset":
            ticks[900:] -= 5000
        case "gap":
            keep[400:473], expected[400:473] = False, np.nan
        case "packets":
            ticks = ticks // 73 * 73
    rows = [
        f"2024-01-01T10:00:00.000;{599616000000000001 + int(t) * 7_690_000};"
        f"{t * 7.69:.2f};{round(1000 * v)}"
        for t, v in zip(ticks[keep], x[keep, 0], strict=True)
    ]
    recording = read(save(["Phone timestamp;sensor timestamp [ns];timestamp [ms];ecg [uV]", *rows]))
    np.testing.assert_allclose(recording.signal[:, 0], expected)
    assert recording.fs == pytest.approx(1000 / 7.69, rel=5e-4)


def test_a_huge_jump_in_time_is_refused_not_filled(plain, save):
    with pytest.raises(ValueError, match="size limit"):
        read(save([*plain, "1e9,0,0"]))


@pytest.mark.parametrize("tab", "\t;,")
def test_opensignals(tab, save):
    device = {"sampling rate": 1000, "column": ["nSeq", "I1", "A1", "A2"], "sensor": ["EDA", "ECG"]}
    device |= {"resolution": [4, 1, 6, 10], "label": ["A1", "A2"], "device": "bitalino_rev"}
    head = [
        "# OpenSignals Text File Format",
        "# " + json.dumps({"20:16:02:26:60:88": device}),
        "# EndOfHeader",
    ]
    path = save([*head, *(f"{k} 0 9 {v} ".replace(" ", tab) for k, v in enumerate([512, 768, 0]))])
    np.testing.assert_allclose(read(path, gain=256).signal[:, 0], [2, 3, 0])
    recording = read(path)
    np.testing.assert_allclose(recording.signal[:, 0], [0, 0.75, -1.5])
    assert (recording.fs, recording.leads) == (1000, ("ECG A2",))


def test_xlsx(x, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About this file"])
    sheet = book.create_sheet()
    for row in (["My ECG"], [], ["Time [ms]", "I [mV]", "II [mV]"]):
        sheet.append(row)
    for k, (a, b) in enumerate(x):
        sheet.append([4 * k, a, None if k == 9 else b])
    book.save(tmp_path / "a.xlsx")
    recording = read(tmp_path / "a.xlsx")
    x[9, 1] = np.nan
    np.testing.assert_array_equal(recording.signal, x)
    assert recording.fs == 250


@pytest.mark.parametrize("seed", range(8))
def test_fuzzed_text_gives_a_recording_or_a_clear_error(seed, plain, tmp_path):
    rng, path = random.Random(seed), tmp_path / "fuzz.csv"
    apple = ["Name,X", "Sample Rate,512 hertz", "Lead,I", "Unit,µV", *map(str, range(30))]
    device = {
        "d": {
            "sampling rate": 100,
            "column": ["nSeq", "A1"],
            "sensor": ["ECG"],
            "resolution": [4, 10],
        }
    }
    bitalino = [
        "# OpenSignals",
        "# " + json.dumps(device),
        "# End",
        *(f"{k}\t{k}\t" for k in range(30)),
    ]
    bits = [
        *(bytes([b]) for b in b",;\t\n\r\"' .-:#e0\x00\xff"),
        b"nan",
        b"1e999",
        b"time",
        b"9" * 30,
        b"\xff\xfe",
    ]
    for _ in range(150):
        lines = rng.choice(
            [plain[:30], plain[1:30], [european(r) for r in plain[:30]], apple, bitalino]
        )
        data = bytearray("\n".join(lines[: rng.choice([1, 2, 3, 5, 99, 99])]).encode())
        for _ in range(rng.randint(1, 8)):
            at = rng.randint(0, len(data))
            data[at : at + rng.choice([0, 1, 1, 20])] = rng.choice(bits)
        path.write_bytes(data)
        try:
            recording = read(path, rng.choice([None, 360]))
        except ValueError as error:
            assert str(error).startswith(f"{path}: ")
        else:
            assert recording.signal.size and not np.isinf(recording.signal).any()


@pytest.mark.parametrize("option", [{"unit": "mV"}, {"gain": 2}])
def test_a_given_unit_that_fits_no_ecg_is_told(option, ecg, tmp_path):
    np.savetxt(tmp_path / "a.csv", 1000 * ecg[:3600], "%.0f")
    with pytest.warns(UserWarning, match=r"with \w+=\w+ it spans \d+ mV, which is no ECG"):
        read(tmp_path / "a.csv", 360, **option)
