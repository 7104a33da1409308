"""Writes small files in the binary formats."""

import io
import struct
import tarfile
import wave
import zipfile

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import xlwt


def saved(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def npy(array):
    return saved(lambda stream: np.save(stream, array))


def parquet(**columns):
    return saved(lambda stream: pq.write_table(pa.table(columns), stream))


def xlsx(**sheets):
    """Each sheet is a list of rows, or a dict of cells."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        if isinstance(content, dict):
            for cell, value in content.items():
                sheet[cell] = value
        else:
            for row in content:
                sheet.append(row)
    return saved(book.save)


def edited(workbook, old, new):
    """With a change to its sheets' XML."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    return zipped(**{name: part.replace(old, new) for name, part in parts.items()})


def ods(rows):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string" office:string-value="{value}"/>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f'<table:table table:name="a">{body}</table:table>',
    }
    return zipped(**parts)


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            sheet.write(down, across, value)
    return saved(book.save)


def tarred(mode, **members):
    def write(stream):
        with tarfile.open(fileobj=stream, mode=mode) as archive:
            for name, data in members.items():
                member = tarfile.TarInfo(name)
                member.size = len(data)
                archive.addfile(member, io.BytesIO(data))

    return saved(write)


def zipped(**members):
    def write(stream):
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in members.items():
                archive.writestr(name, data)

    return saved(write)


def pcm_wav(frames, width, rate=8000):
    def write(stream):
        with wave.open(stream, "wb") as sound:
            sound.setparams((len(frames[0]), width, rate, 0, "NONE", ""))
            counts = (count for frame in frames for count in frame)
            sound.writeframes(
                b"".join(n.to_bytes(width, "little", signed=width > 1) for n in counts)
            )

    return saved(write)


def extensible_wav(samples, coding=3):
    """Mono and 32-bit float, with a chunk of odd length before the sound."""
    description = struct.pack("<HHIIHHHHIH14x", 0xFFFE, 1, 10, 40, 4, 32, 22, 32, 4, coding)
    chunks = {b"fmt ": description, b"LIST": b"abc", b"data": np.array(samples, "<f4").tobytes()}
    body = b"".join(
        name + struct.pack("<I", len(data)) + data + b"\0" * (len(data) % 2)
        for name, data in chunks.items()
    )
    return b"RIFF" + struct.pack("<I", len(body) + 4) + b"WAVE" + body
