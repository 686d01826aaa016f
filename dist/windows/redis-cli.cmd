@echo off
setlocal
set "MAIN=io.aeredis.cli.Main"
set "FLAGS=-XX:TieredStopAtLevel=1"
"%~dp0launch.cmd" %*
