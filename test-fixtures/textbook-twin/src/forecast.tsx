import { useEffect, useState } from "react";

interface ForecastProps {
  town: string;
  loadOutlook: (town: string) => Promise<string>;
}

export function Forecast({ town, loadOutlook }: ForecastProps) {
  const [outlook, setOutlook] = useState("loading");

  useEffect(() => {
    loadOutlook(town).then(setOutlook);
  }, [town, loadOutlook]);

  return (
    <p>
      {town}: {outlook}
    </p>
  );
}
