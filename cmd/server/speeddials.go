package main

type speedDialCommands struct{}
