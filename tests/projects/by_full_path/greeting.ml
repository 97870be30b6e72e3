let text = "hello NAME"
