"""What a reader moves or clicks to change the case, the judgments or the price."""
