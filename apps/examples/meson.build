examples = {}
foreach name : ['allen_cahn', 'demo', 'elements', 'schroedinger']
  examples += {name: executable(name, name + '.c', dependencies: kryphi_dep)}
endforeach
