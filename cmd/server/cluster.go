package main

// clusterCommands are the commands that run several servers as one.
type clusterCommands struct{}
