"""What the numbers show, whatever the headings say."""
