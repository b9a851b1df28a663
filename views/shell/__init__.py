"""What surrounds the tabs: the top bar, the dialogs and the messages."""
