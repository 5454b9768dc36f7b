from cspmodel.cli import main

main()
