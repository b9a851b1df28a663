"""The Panel parts that tabs are made of: views, cards, controls and the player."""
