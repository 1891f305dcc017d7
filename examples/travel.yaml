description: What closing the roads buys the towns of towns.csv, against measures in the city where the outbreak starts.
scenarios:
  cordon: [{ cutTravel: 0.9, patches: [Kingsport], from: 20 }]
  city lockdown: [{ reduce: 0.6, patches: [Kingsport], from: 20, duration: 120 }]
  vaccinate the outskirts: [{ vaccinate: 2000, efficacy: 0.8, patches: [Eastwick, Fenby, Glenmoor], from: 20 }]
