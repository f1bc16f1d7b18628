package main

// accessCommands are the commands that grant and withdraw access.
type accessCommands struct{}
