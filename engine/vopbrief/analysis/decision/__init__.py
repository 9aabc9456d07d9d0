"""What should we do? The one rule, the advice that follows, and the account of what it brings."""
