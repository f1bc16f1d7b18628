package main

type keepCommands struct{}
