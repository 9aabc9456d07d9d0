from vopbrief.dashboard.shell import run

run()
