examples = {}
foreach name : ['demo', 'elements', 'schroedinger']
  examples += {name: executable(name, name + '.c', dependencies: kryphi_dep)}
endforeach
