included = 5
def nearby() = len(lines("small.dlx"))
quit
included = 6
