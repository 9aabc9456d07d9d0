"""Where does the choice change? Break-evens along each judgment, price and input, and the levers made of them."""
