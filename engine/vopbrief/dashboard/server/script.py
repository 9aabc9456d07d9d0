"""What Streamlit runs for every page. With pages/ beside it, a new server would run a linked page without the shell."""

from vopbrief.dashboard import shell

if __name__ == "__main__":
    shell.run()
