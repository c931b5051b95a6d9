from cohortes.cli import main

raise SystemExit(main())
