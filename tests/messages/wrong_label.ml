let parts = StringLabels.split_on_char ~spe:',' "a,b"
