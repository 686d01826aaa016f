@echo off
setlocal
set "MAIN=io.aeredis.persist.rdb.CheckRdb"
set "FLAGS="
"%~dp0launch.cmd" %*
