"""Where the app script, pages, templates and data are: inside the wheel, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
ROOT = _PACKAGE / "_bundle" if (_PACKAGE / "_bundle").is_dir() else _PACKAGE.parents[1]

APP_SCRIPT = ROOT / "streamlit_app.py"
PAGES = ROOT / "pages"
TEMPLATES = ROOT / "templates"
FONTS = TEMPLATES / "fonts"
DATA = ROOT / "data"
CASES = DATA / "cases"
STARTERS = DATA / "starters"
EXAMPLE_WORKBOOK = DATA / "workbooks" / "example.xlsx"
