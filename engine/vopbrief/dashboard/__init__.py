"""The Streamlit dashboard. Only this package, pages/ and streamlit_app.py import Streamlit."""
