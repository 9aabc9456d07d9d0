"""The ways out: result folders, workbooks, and verifying them."""
