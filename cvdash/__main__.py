import sys

from cvdash.cli import main

sys.exit(main())
