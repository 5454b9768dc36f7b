from satcore.cli import main

main()
