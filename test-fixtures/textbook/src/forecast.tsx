// Dependency inversion: a component that fetches.
import { useEffect, useState } from "react";

interface ForecastProps {
  town: string;
}

export function Forecast({ town }: ForecastProps) {
  const [outlook, setOutlook] = useState("loading");

  useEffect(() => {
    fetch(`/outlook/${town}`)
      .then((response) => response.text())
      .then(setOutlook);
  }, [town]);

  return (
    <p>
      {town}: {outlook}
    </p>
  );
}
