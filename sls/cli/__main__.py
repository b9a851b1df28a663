from sls.cli import main

main()
