"""Reading a PDF back with poppler, which shares no code with the program that wrote it."""

import re
import subprocess

_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
SCIENTIFIC = r"\d(?:\.\d+)? × 10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+"


def poppler(*command, data):
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout


def pages_of(data):
    """Each page's lines, with single spaces."""
    text = poppler("pdftotext", "-layout", "-", "-", data=data).decode()
    return ["\n".join(" ".join(line.split()) for line in page.splitlines()) for page in text.split("\f")[:-1]]


def text_of(data):
    """In reading order, on one line."""
    return " ".join(poppler("pdftotext", "-raw", "-", "-", data=data).decode().split())


def number(text):
    return float(re.sub(r" × 10", "e", text).translate(_LOWERED).replace(",", "").removesuffix(" %"))
